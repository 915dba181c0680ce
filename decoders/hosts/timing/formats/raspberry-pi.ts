/** A Raspberry Pi's config.txt: the `vc4-kms-dpi-generic` overlay, or the firmware's `dpi_timings`. */
import type { SourceFile, SourceLine } from '../../source.ts';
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
import { AXES, type AxisName, type FlagName, refreshHz } from '../timing.ts';
import { byPosition, numberIn } from './by-position.ts';

interface ConfigLine extends SourceLine {
  readonly key: string;
  readonly value: string;
  /** The filter above it, such as `pi4`; `all` where there is none. */
  readonly section: string;
}

function linesOf({ name: file, text }: SourceFile): ConfigLine[] {
  let section = 'all';
  return text.split('\n').flatMap((raw, index) => {
    const content = raw.split('#', 1)[0].trim();
    section = /^\[(.*)\]$/.exec(content)?.[1] ?? section;
    const match = /^(\w+)\s*[= ]\s*(.*)/.exec(content);
    if (!match || section === 'none') return [];
    return { file, line: index + 1, key: match[1], value: match[2], section };
  });
}

function nameIn({ section }: ConfigLine, name: string): string {
  return section === 'all' ? name : section;
}

const OVERLAY = 'vc4-kms-dpi-generic';
/** The firmware drops the rest of a longer line. */
const MAX_LINE_LENGTH = 98;

function invert(
  name: string,
  flag: FlagName,
  meanings: Parameters<typeof binaryFlag>[2],
): FlagField {
  return binaryFlag(name, flag, meanings, { default: 0, words: ['', name] });
}

function syncInvert(axis: AxisName): FlagField {
  const field = invert(`${axis}sync-invert`, `${axis}syncActive`, ['high', 'low']);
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
    invert('de-invert', 'deActive', ['high', 'low']),
    invert('pixclk-invert', 'latchEdge', ['falling', 'rising']),
  ],
};

export const piKms: HostFormat = {
  id: 'pi-kms',
  title: 'Raspberry Pi KMS overlay',
  probe: new RegExp(OVERLAY),
  dialect: KMS,
  comment: 'hash',
  read(source) {
    // A `dtparam` belongs to the `dtoverlay` before it.
    const overlays: ConfigLine[][] = [];
    for (const line of linesOf(source)) {
      if (line.key === 'dtoverlay') overlays.push([line]);
      else if (line.key === 'dtparam') overlays.at(-1)?.push(line);
    }
    return overlays
      .filter(([{ value }]) => value.split(/[,:]/)[0].trim() === OVERLAY)
      .map(overlayEntry);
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

function overlayEntry(lines: ConfigLine[]): Entry {
  const settings = new Map<string, Setting>();
  const notes: string[] = [];
  const isIn = (fields: readonly { name: string }[], name: string): boolean =>
    fields.some((field) => field.name === name);
  let busFormat: string | null = null;
  for (const { file, line, key, value } of lines) {
    const at = { file, line };
    if (`${key}=${value}`.length > MAX_LINE_LENGTH) {
      notes.push(
        `Line ${line} is over ${MAX_LINE_LENGTH} characters, and the firmware ignores the rest. Split it.`,
      );
    }
    for (const parameter of value.split(/[,:]/)) {
      const [name, text = ''] = parameter.split('=').map((part) => part.trim());
      const meant = name.replaceAll('_', '-');
      if (isIn(KMS.counts, name))
        settings.set(name, { ...at, name, text, ...numberIn(text, at, name) });
      // The overlay assigns a constant, whatever value the parameter is given.
      else if (isIn(KMS.flags, name)) settings.set(name, { ...at, name, text, value: 1 });
      else if (name === 'bus-format') busFormat = serialBusFormat('', Number(text));
      else if (isIn([...KMS.counts, ...KMS.flags], meant)) {
        notes.push(`The overlay ignores ${name} on line ${line}: it is spelled ${meant}.`);
      }
    }
  }
  const [{ file, line }] = lines;
  return { name: nameIn(lines[0], OVERLAY), file, line, settings, notes, busFormat };
}

const FORMAT = 'dpi_output_format';
/** 24 lanes in RGB order. */
const RGB888 = 0x17;
const POSITIONS = [
  ...['h_active_pixels', 'h_sync_polarity', 'h_front_porch', 'h_sync_pulse', 'h_back_porch'],
  ...['v_active_lines', 'v_sync_polarity', 'v_front_porch', 'v_sync_pulse', 'v_back_porch'],
  ...['-', '-', '-', 'frame_rate', 'interlaced', 'pixel_freq', 'aspect_ratio'],
];
const doubt = 'the firmware’s manual says only that its polarity bits invert a default';

const LEGACY: Dialect = {
  counts: [
    { name: 'pixel_freq', sum: ['clockHz'] },
    ...AXES.flatMap((a) =>
      plainAxis(a, {
        active: a === 'h' ? 'h_active_pixels' : 'v_active_lines',
        frontPorch: `${a}_front_porch`,
        sync: `${a}_sync_pulse`,
        backPorch: `${a}_back_porch`,
      }),
    ),
  ],
  flags: [
    ...AXES.map((a, i) =>
      binaryFlag(`${a}_sync_polarity`, `${a}syncActive`, ['low', 'high'], {
        doubt,
        invertedBy: { name: FORMAT, mask: 1 << (16 + i) },
      }),
    ),
    binaryFlag('interlaced', 'interlaced', [false, true]),
    binaryFlag(FORMAT, 'deActive', ['high', 'low'], { mask: 1 << 18, words: ['', ''], doubt }),
    binaryFlag(FORMAT, 'latchEdge', ['falling', 'rising'], { mask: 1 << 9, words: ['', ''] }),
  ],
};

/** What makes the firmware use the timing. */
const CUSTOM_MODE = ['enable_dpi_lcd=1', 'dpi_group=2', 'dpi_mode=87'];

export const piLegacy: HostFormat = {
  id: 'pi-legacy',
  title: 'Raspberry Pi dpi_timings',
  probe: /^[ \t]*(?:dpi|hdmi)_timings\b/m,
  dialect: LEGACY,
  comment: 'hash',
  read(source) {
    const lines = linesOf(source);
    const said = new Set(lines.map(({ key, value }) => `${key}=${value}`));
    const lastOf = (wanted: string): Map<string, ConfigLine> =>
      new Map(lines.filter(({ key }) => key === wanted).map((line) => [line.section, line]));
    // Firmware from before August 2018 took the panel's timing from `hdmi_timings`.
    const own = lastOf('dpi_timings');
    const formats = lastOf(FORMAT);
    const lacking = CUSTOM_MODE.filter((line) => !said.has(line));
    return [...(own.size > 0 ? own : lastOf('hdmi_timings')).values()].map((timings) => {
      const { file, line, key, value, section } = timings;
      const settings = byPosition(POSITIONS, value.split(/[\s,]+/), { file, line }, key);
      for (const unused of ['frame_rate', 'aspect_ratio']) settings.delete(unused);
      const format = formats.get(section) ?? formats.get('all');
      if (format) {
        const number = numberIn(format.value, format, FORMAT);
        settings.set(FORMAT, {
          file,
          line: format.line,
          name: FORMAT,
          text: format.value,
          ...number,
        });
      }
      const notes =
        lacking.length > 0
          ? [`The firmware uses it for DPI only with ${lacking.join(' and ')}.`]
          : [];
      return { name: nameIn(timings, key), file, line, settings, notes };
    });
  },
  write(timing) {
    const fields = spellFields(LEGACY, timing);
    fields.set('frame_rate', String(Math.round(refreshHz(timing) ?? 0)));
    fields.set('aspect_ratio', '1');
    const format = LEGACY.flags
      .filter(({ name }) => name === FORMAT)
      .reduce(
        (bits, { flag, states }) =>
          bits | (states.find(({ means }) => means === timing[flag])?.bits ?? 0),
        RGB888,
      );
    return [
      ...CUSTOM_MODE,
      `${FORMAT}=0x${format.toString(16)}`,
      `dpi_timings=${POSITIONS.map((name) => fields.get(name) ?? 0).join(' ')}`,
    ];
  },
};
