/** The lanes that carry the picture against the pins that a controller reads, as far as the probes show them. */
import type { Channel } from '../../../captures/capture.ts';
import type { Activity } from '../../buses/read-buses.ts';
import type { Wiring } from '../../buses/roles.ts';
import { sum } from '../../measure/statistics.ts';
import type { ValueRange } from '../../panels/condition.ts';
import { type Expectation, isKnown } from '../../panels/expectation.ts';
import type { Setting, SettingValues } from '../../panels/panel.ts';
import { writesFor, writesInWords } from '../../panels/settings.ts';
import { COLOURS, LANES_PER_BUS, lanesOf } from '../../signals/data-buses.ts';
import { writeFix } from '../advice.ts';
import { type Finding, makeFinding, statusAgainst } from '../finding.ts';
import { basisOf } from '../phrases.ts';

export interface ProbedLanes {
  readonly wiring: Wiring;
  readonly edges: Activity['edges'];
  readonly channels: readonly Channel[];
}

type ColourPins = SettingValues['colourPins'];

interface PinCase {
  readonly expected: Expectation;
  readonly setting: Setting<'colourPins'>;
  /** Those that would put other bits on top, and so give other colours. The narrowest first. */
  readonly rivals: readonly ColourPins[];
}

/** A module with up to this many lanes numbers them in its own way. */
const MODULE_LANES = 18;

const ABOUT = {
  id: 'dcs.pixel_format',
  title: 'Colour pins',
  headline: 'The controller reads its colours from other pins',
  effect: 'The picture is steady, but dim, banded or in wrong colours.',
};

/** A finding where the probes show a mismatch, and a note where only the module's wiring could tell. */
export function checkColourPins(expected: Expectation, probed: ProbedLanes): (Finding | string)[] {
  const setting = expected.settings.colourPins;
  if (!setting || !isKnown(setting)) return [];
  const rivals = (expected.panel.settings.colourPins ?? [])
    .map(({ value }) => value)
    .filter((layout) => layout.some(([, top], colour) => top !== setting.value[colour][1]))
    .sort((a, b) => pinsIn(a).length - pinsIn(b).length);
  if (rivals.length === 0) return [];
  const busy = busyPins(probed);
  const given = { expected, setting, rivals };
  return busy ? checkByPin(busy, given) : checkByWidth(probed, given);
}

/** The controller's own pins that carry data, where the probes are named after them. */
function busyPins({ wiring, edges, channels }: ProbedLanes): number[] | null {
  const lanes = COLOURS.flatMap(lanesOf).flatMap((lane) => {
    const channel = wiring[lane];
    if (channel === undefined) return [];
    const pin = Number(/DB[_ []?(\d+)\]?$/i.exec(channels[channel].name)?.[1]);
    return { pin, isBusy: (edges[lane] ?? 0) > 1 };
  });
  const areOwn = lanes.every(({ pin }) => pin >= 0) && lanes.some(({ pin }) => pin >= MODULE_LANES);
  return areOwn ? lanes.filter(({ isBusy }) => isBusy).map(({ pin }) => pin) : null;
}

function checkByPin(busy: readonly number[], { expected, setting, rivals }: PinCase): Finding[] {
  const read = pinsIn(setting.value);
  const unread = busy.filter((pin) => !read.includes(pin));
  const fitting = rivals.find((layout) => busy.every((pin) => pinsIn(layout).includes(pin)));
  const reads = readsInWords(setting);
  const about = {
    ...ABOUT,
    source: setting.source,
    advice: fitting
      ? writeFix('send', { colourPins: fitting }, expected, 'in the init sequence')
      : [],
  };
  if (unread.length > 0) {
    const message = `The picture is on ${pinsInWords(busy)}, but ${reads}, and so leaves out ${pinsInWords(unread)}.`;
    const advice = fitting
      ? about.advice
      : ['No setting reads those pins together: check how they are wired and named.'];
    return [
      makeFinding({ ...about, status: fitting ? statusAgainst(setting) : 'warn', message, advice }),
    ];
  }
  if (fitting && pinsIn(fitting).length === busy.length) {
    const message = `The picture is on ${pinsInWords(busy)} alone, but ${reads}. A dark picture would look the same.`;
    return [makeFinding({ ...about, status: 'warn', message })];
  }
  const message = `All of the picture is on pins that are read: ${reads}.`;
  const { id, title, source } = about;
  return [makeFinding({ id, title, source, status: 'pass', message })];
}

/** Fewer lanes than pins are usual: a module may join them to the top pins of each colour. */
function checkByWidth(
  { wiring, edges }: ProbedLanes,
  { expected, setting, rivals }: PinCase,
): (Finding | string)[] {
  const widths = COLOURS.map((colour) => {
    const lowest = lanesOf(colour).findIndex((lane) => lane in wiring && (edges[lane] ?? 0) > 1);
    return lowest < 0 ? 0 : LANES_PER_BUS - lowest;
  });
  const takes = (layout: ColourPins): boolean =>
    layout.every(([low, top], colour) => widths[colour] <= top - low + 1);
  const roomy = rivals.filter(takes);
  if (roomy.length === 0 || widths.includes(0)) return [];
  if (takes(setting.value)) {
    const others = roomy.flatMap((colourPins) => {
      const writes = writesFor({ colourPins }, expected);
      return writes ? `${writesInWords(writes)} for ${layoutInWords(colourPins)}` : [];
    });
    return [
      `The probes do not show how the module wires its lanes, and ${readsInWords(setting)}. If the colours are wrong, send ${others.join('; or ')}.`,
    ];
  }
  const narrowest = roomy.filter((layout) => pinsIn(layout).length === pinsIn(roomy[0]).length);
  return [
    makeFinding({
      ...ABOUT,
      status: 'warn',
      source: setting.source,
      message: `The host sends ${sum(widths)} bits a pixel, but ${readsInWords(setting)}: ${pinsIn(setting.value).length} bits. That is right only if the module leaves out the low lanes.`,
      advice: narrowest.flatMap((colourPins) =>
        writeFix(
          'send',
          { colourPins },
          expected,
          `if the lanes go to ${layoutInWords(colourPins)}`,
        ),
      ),
    }),
  ];
}

function pinsIn(layout: ColourPins): number[] {
  return layout.flatMap(([low, top]) => Array.from({ length: top - low + 1 }, (_, at) => low + at));
}

function readsInWords(setting: Setting<'colourPins'>): string {
  return `the controller reads red, green and blue from ${layoutInWords(setting.value)}${basisOf(setting)}`;
}

function layoutInWords(ranges: readonly ValueRange[]): string {
  return `DB${ranges.map(([low, top]) => (low === top ? top : `${top}-${low}`)).join(', ')}`;
}

/** `DB21-16, 5-0`. */
function pinsInWords(pins: readonly number[]): string {
  const falling = pins.toSorted((a, b) => b - a);
  const tops = falling.filter((pin) => !pins.includes(pin + 1));
  const lows = falling.filter((pin) => !pins.includes(pin - 1));
  return layoutInWords(tops.map((top, at) => [lows[at], top]));
}
