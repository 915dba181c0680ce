/** The `vc4-kms-dpi-generic` overlay in a Raspberry Pi's config.txt. */
import { serialBusFormat } from '../bus-formats.ts';
import {
  binaryFlag,
  type Dialect,
  type FlagField,
  plainAxis,
  type Setting,
  spellFields,
  withDefaults,
} from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { AXES, type AxisName, type FlagName } from '../timing.ts';
import { numberIn } from './by-position.ts';
import { boardViewsOf, type ConfigLine, configLinesOf, notesOnIncludes } from './config-txt.ts';

const OVERLAY = 'vc4-kms-dpi-generic';
/** The firmware drops the rest of a longer line. */
const MAX_LINE_LENGTH = 98;
const INTERLACED = 'interlaced';

/** A parameter that is on by being named. */
function bareFlag(
  name: string,
  flag: FlagName,
  meanings: Parameters<typeof binaryFlag>[2],
): FlagField {
  return binaryFlag(name, flag, meanings, { default: 0, words: ['', name] });
}

function syncInvert(axis: AxisName): FlagField {
  const field = bareFlag(`${axis}sync-invert`, `${axis}syncActive`, ['high', 'low']);
  const doubt = 'some versions of the overlay make the syncs active low even without -invert';
  return { ...field, states: [{ ...field.states[0], doubt }, field.states[1]] };
}

const KMS: Dialect = {
  counts: withDefaults(
    [
      { name: 'clock-frequency', sum: ['clockHz'] },
      ...AXES.flatMap((a) =>
        plainAxis(a, {
          active: `${a}active`,
          frontPorch: `${a}fp`,
          sync: `${a}sync`,
          backPorch: `${a}bp`,
        }),
      ),
    ],
    {
      'clock-frequency': 29_500_000,
      hactive: 800,
      hfp: 24,
      hsync: 72,
      hbp: 96,
      vactive: 480,
      vfp: 3,
      vsync: 10,
      vbp: 7,
    },
  ),
  flags: [
    ...AXES.map(syncInvert),
    bareFlag('de-invert', 'deActive', ['high', 'low']),
    bareFlag('pixclk-invert', 'latchEdge', ['falling', 'rising']),
    bareFlag(INTERLACED, 'interlaced', [false, true]),
  ],
};
const FIELDS = [...KMS.counts, ...KMS.flags];

export const piKms: HostFormat = {
  id: 'pi-kms',
  title: 'Raspberry Pi KMS overlay',
  probe: new RegExp(OVERLAY),
  dialect: KMS,
  comment: 'hash',
  read(source) {
    const lines = configLinesOf(source);
    const overlays = boardViewsOf(lines, (line) => isOverlay(line) || setsTiming(line)).flatMap(
      (view) => overlaysIn(view.lines).map((own) => ({ name: view.name || OVERLAY, own })),
    );
    const taken = new Set(overlays.flatMap(({ own }) => own));
    const stray = lines.find((line) => setsTiming(line) && !taken.has(line));
    const notes = [
      ...(stray
        ? [
            `Line ${stray.line} is not taken: a dtparam must follow ${OVERLAY}, before any other dtoverlay.`,
          ]
        : []),
      ...notesOnIncludes(lines),
    ];
    return overlays.map(({ name, own }) => overlayEntry(name, own, notes));
  },
  write(timing) {
    const words = [...spellFields(KMS, timing)].map(([name, text]) =>
      text === name ? name : `${name}=${text}`,
    );
    const rows = [words.slice(1, 5), words.slice(5, 9), words.slice(9)].filter(
      (row) => row.length > 0,
    );
    return [`dtoverlay=${OVERLAY},${words[0]}`, ...rows.map((row) => `dtparam=${row.join(',')}`)];
  },
};

function parametersOf({ value }: ConfigLine): { name: string; text: string }[] {
  return value.split(/[,:]/).map((parameter) => {
    const [name, text = ''] = parameter.split('=').map((part) => part.trim());
    return { name, text };
  });
}

function isIn(fields: readonly { name: string }[], name: string): boolean {
  return fields.some((field) => field.name === name);
}

function isOverlay(line: ConfigLine): boolean {
  return line.key === 'dtoverlay' && parametersOf(line)[0].name === OVERLAY;
}

function setsTiming(line: ConfigLine): boolean {
  return line.key === 'dtparam' && parametersOf(line).some(({ name }) => isIn(FIELDS, name));
}

/** A `dtparam` belongs to the `dtoverlay` before it. */
function overlaysIn(lines: readonly ConfigLine[]): ConfigLine[][] {
  const overlays: ConfigLine[][] = [];
  for (const line of lines) {
    if (line.key === 'dtoverlay') overlays.push([line]);
    else if (line.key === 'dtparam') overlays.at(-1)?.push(line);
  }
  return overlays.filter(([first]) => isOverlay(first));
}

function overlayEntry(title: string, lines: ConfigLine[], fileNotes: string[]): Entry {
  const settings = new Map<string, Setting>();
  const notes = [...fileNotes];
  let busFormat: string | null = null;
  for (const configLine of lines) {
    const { file, line, key, value } = configLine;
    if (`${key}=${value}`.length > MAX_LINE_LENGTH) {
      notes.push(
        `Line ${line} is over ${MAX_LINE_LENGTH} characters, and the firmware ignores the rest. Split it.`,
      );
    }
    for (const { name, text } of parametersOf(configLine)) {
      const [place, meant] = [{ file, line, name, text }, name.replaceAll('_', '-')];
      if (isIn(KMS.counts, name)) settings.set(name, { ...place, ...numberIn(text, place, name) });
      else if (isIn(KMS.flags, name)) {
        // For a polarity the overlay assigns a constant, whatever value the parameter is given.
        const isOff = name === INTERLACED && /^(?:0|off|no|false)$/.test(text);
        settings.set(name, { ...place, value: Number(!isOff) });
      } else if (name === 'bus-format') busFormat = serialBusFormat('', Number(text));
      else if (isIn(FIELDS, meant)) {
        notes.push(`The overlay ignores ${name} on line ${line}: it is spelled ${meant}.`);
      }
    }
  }
  const [{ file, line }] = lines;
  return { name: title, file, line, settings, notes, busFormat };
}
