/** `drm_display_mode` and `display_timing` in a Linux or U-Boot panel driver. */
import { groupBy } from '../../../measure/statistics.ts';
import { CFile } from '../../c/c-file.ts';
import type { Assignment } from '../../c/statements.ts';
import { spell } from '../../c/tree.ts';
import type { BuildSettings, SourceFile } from '../../source.ts';
import { BUS_FORMAT_PREFIX, serialBusFormat } from '../bus-formats.ts';
import {
  binaryFlag,
  type Dialect,
  type FlagField,
  type FlagState,
  plainAxis,
  spellFields,
  summedAxis,
} from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { amountOf, AXES, type FlagName, type Timing } from '../timing.ts';
import { entryOf, initialiserLines, memberOf, type Struct, structsWith } from './c-struct.ts';

/** Each row is one bit, from bit 0, with all its spellings. */
const BITS = {
  DRM_MODE_FLAG_:
    'PHSYNC NHSYNC PVSYNC NVSYNC INTERLACE DBLSCAN CSYNC PCSYNC NCSYNC HSKEW BCAST PIXMUX DBLCLK CLKDIV2',
  DRM_BUS_FLAG_:
    'DE_LOW DE_HIGH PIXDATA_DRIVE_POSEDGE,PIXDATA_SAMPLE_NEGEDGE,PIXDATA_POSEDGE ' +
    'PIXDATA_DRIVE_NEGEDGE,PIXDATA_SAMPLE_POSEDGE,PIXDATA_NEGEDGE DATA_MSB_TO_LSB DATA_LSB_TO_MSB ' +
    'SYNC_DRIVE_POSEDGE,SYNC_SAMPLE_NEGEDGE,SYNC_POSEDGE ' +
    'SYNC_DRIVE_NEGEDGE,SYNC_SAMPLE_POSEDGE,SYNC_NEGEDGE SHARP_SIGNALS',
  DISPLAY_FLAGS_:
    'HSYNC_LOW HSYNC_HIGH VSYNC_LOW VSYNC_HIGH DE_LOW DE_HIGH PIXDATA_POSEDGE PIXDATA_NEGEDGE ' +
    'INTERLACED DOUBLESCAN DOUBLECLK SYNC_POSEDGE SYNC_NEGEDGE',
};

const VOCABULARY = new Map(
  Object.entries(BITS).flatMap(([prefix, bits]) =>
    bits
      .split(' ')
      .flatMap((names, bit) => names.split(',').map((name) => [prefix + name, 1 << bit] as const)),
  ),
);

/** The kernel's macro that gives a mode by position. */
const KERNEL_HEADER: SourceFile = {
  name: 'drm_modes.h',
  text:
    '#define DRM_MODE(n, t, c, h1, h2, h3, h4, k, v1, v2, v3, v4, s, f) .clock = c, .hdisplay = h1, ' +
    '.hsync_start = h2, .hsync_end = h3, .htotal = h4, .vdisplay = v1, .vsync_start = v2, ' +
    '.vsync_end = v3, .vtotal = v4, .flags = f',
};

/** A flag with a bit for each meaning. With neither set, the driver chooses. */
function bitPair(
  name: string,
  flag: FlagName,
  prefix: keyof typeof BITS,
  words: Record<string, string>,
): FlagField {
  const states = Object.entries(words).map(([means, word]) => {
    const bits = VOCABULARY.get(prefix + word) ?? 0;
    const spellings = [...VOCABULARY].filter(
      ([other, value]) => other.startsWith(prefix) && value === bits,
    );
    return { means: means as FlagState['means'], bits, words: spellings.map(([other]) => other) };
  });
  return { name, flag, states, mask: states[0].bits | states[1].bits };
}

function interlace(word: string): FlagField {
  return binaryFlag('flags', 'interlaced', [false, true], {
    mask: VOCABULARY.get(word),
    words: ['', word],
  });
}

/** They are in the `panel_desc` that points to the timing, and name the edge that drives data. */
const BUS_FLAGS = [
  bitPair('bus_flags', 'latchEdge', 'DRM_BUS_FLAG_', {
    rising: 'PIXDATA_DRIVE_NEGEDGE',
    falling: 'PIXDATA_DRIVE_POSEDGE',
  }),
  bitPair('bus_flags', 'deActive', 'DRM_BUS_FLAG_', { low: 'DE_LOW', high: 'DE_HIGH' }),
].map((field) => ({ ...field, home: 'the panel_desc' }));

const DRM_MODE: Dialect = {
  counts: [
    { name: 'clock', sum: ['clockHz'], scale: 1e3 },
    ...AXES.flatMap((a) =>
      summedAxis(a, {
        active: `${a}display`,
        frontPorch: `${a}sync_start`,
        sync: `${a}sync_end`,
        backPorch: `${a}total`,
      }),
    ),
  ],
  flags: [
    bitPair('flags', 'hsyncActive', 'DRM_MODE_FLAG_', { low: 'NHSYNC', high: 'PHSYNC' }),
    bitPair('flags', 'vsyncActive', 'DRM_MODE_FLAG_', { low: 'NVSYNC', high: 'PVSYNC' }),
    interlace('DRM_MODE_FLAG_INTERLACE'),
    ...BUS_FLAGS,
  ],
};

const DISPLAY_TIMING: Dialect = {
  counts: [
    { name: 'pixelclock', sum: ['clockHz'] },
    ...AXES.flatMap((a) =>
      plainAxis(a, {
        active: `${a}active`,
        frontPorch: `${a}front_porch`,
        backPorch: `${a}back_porch`,
        sync: `${a}sync_len`,
      }),
    ),
  ],
  flags: [
    bitPair('flags', 'hsyncActive', 'DISPLAY_FLAGS_', { low: 'HSYNC_LOW', high: 'HSYNC_HIGH' }),
    bitPair('flags', 'vsyncActive', 'DISPLAY_FLAGS_', { low: 'VSYNC_LOW', high: 'VSYNC_HIGH' }),
    bitPair('flags', 'deActive', 'DISPLAY_FLAGS_', { low: 'DE_LOW', high: 'DE_HIGH' }),
    bitPair('flags', 'latchEdge', 'DISPLAY_FLAGS_', {
      rising: 'PIXDATA_NEGEDGE',
      falling: 'PIXDATA_POSEDGE',
    }),
    interlace('DISPLAY_FLAGS_INTERLACED'),
    ...BUS_FLAGS,
  ],
};

export const drmMode: HostFormat = {
  id: 'drm',
  title: 'drm_display_mode',
  probe: /\bhsync_start\b|\bDRM_MODE\(/,
  dialect: DRM_MODE,
  comment: 'c',
  read: (source, build) => read(source, build, /\.hsync_start$/, DRM_MODE),
  write(timing) {
    const fields = spellFields(DRM_MODE, timing);
    for (const { name, sum } of DRM_MODE.counts.slice(1)) {
      fields.set(name, sum.map((quantity) => amountOf(timing, quantity)).join(' + '));
    }
    return write('drm_display_mode', timing, fields);
  },
};

export const displayTiming: HostFormat = {
  id: 'display-timing',
  title: 'display_timing',
  probe: /\bhback_porch\b/,
  dialect: DISPLAY_TIMING,
  comment: 'c',
  read: (source, build) => read(source, build, /\.hback_porch(?:\.typ)?$/, DISPLAY_TIMING),
  write(timing) {
    const fields = spellFields(DISPLAY_TIMING, timing);
    for (const { name } of DISPLAY_TIMING.counts) {
      fields.set(name, `{ ${Array(3).fill(fields.get(name)).join(', ')} }`);
    }
    return write('display_timing', timing, fields);
  },
};

/** What belongs in the `panel_desc` follows the struct, as comments. */
function write(type: string, { name, busFormat }: Timing, fields: Map<string, string>): string[] {
  const busFlags = fields.get('bus_flags');
  fields.delete('bus_flags');
  return [
    `static const struct ${type} ${name} = {`,
    ...initialiserLines(fields, '\t'),
    '};',
    ...(busFlags ? [`/* .bus_flags = ${busFlags} */`] : []),
    ...(busFormat ? [`/* .bus_format = ${BUS_FORMAT_PREFIX}${busFormat} */`] : []),
  ];
}

/** Those comments, taken back into the struct that they follow. Every line keeps its number. */
function withBusComments(text: string): string {
  return text.replace(
    /^\};((?:\n\/\* \.bus_f\w+ = [\w |]+ \*\/){1,2})/gm,
    (_, comments: string) => `${comments.replaceAll('/*', '').replaceAll('*/', ',')} };`,
  );
}

function read(source: SourceFile, build: BuildSettings, key: RegExp, dialect: Dialect): Entry[] {
  const headers = [KERNEL_HEADER, ...(build.headers ?? [])];
  const file = new CFile(
    { ...source, text: withBusComments(source.text) },
    { ...build, headers },
    VOCABULARY,
  );
  const pointers = pointersIn(file);
  const holdersOf = (variable: string, member: RegExp): Struct[] =>
    (pointers.get(variable) ?? []).flatMap(({ target, at, scope }) =>
      member.test(target) ? { path: target.replace(member, ''), at, scope } : [],
    );

  return structsWith(file, key).flatMap((struct) => {
    const entry = entryOf(file, struct, dialect);
    const descriptors = holdersOf(struct.path.replace(/\[\d+\]$/, ''), /\.\w*(?:mode|timing)s?$/);
    return (descriptors.length > 0 ? descriptors : [struct]).map((descriptor) => {
      const busFlags = memberOf(file, descriptor, 'bus_flags');
      const compatibles = holdersOf(descriptor.path, /\.data$/).map(
        (match) => memberOf(file, match, 'compatible')?.text.replaceAll('"', '') ?? [],
      );
      return {
        ...entry,
        // Panels that share a timing may differ in their bus flags.
        name: descriptors.length > 1 ? descriptor.path : entry.name,
        aliases: [entry.name, ...(entry.aliases ?? []), descriptor.path, ...compatibles.flat()],
        settings: new Map([
          ...entry.settings,
          ...(busFlags ? [['bus_flags', busFlags] as const] : []),
        ]),
        busFormat: serialBusFormat(memberOf(file, descriptor, 'bus_format')?.text ?? ''),
      };
    });
  });
}

/** For each variable, the members that point to it. */
function pointersIn(file: CFile): Map<string, Assignment[]> {
  const named = file.assignments.filter(
    ({ value }) => value.length <= 2 && value.at(-1)?.kind === 'name',
  );
  return groupBy(named, ({ value }) => spell(value.slice(-1)));
}
