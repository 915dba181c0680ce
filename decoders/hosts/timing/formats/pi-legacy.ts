/** The firmware's `dpi_timings` in a Raspberry Pi's config.txt. */
import { binaryFlag, type Dialect, plainAxis, type Setting, spellFields } from '../dialect.ts';
import type { HostFormat } from '../format.ts';
import { AXES, refreshHz } from '../timing.ts';
import { byPosition, numberIn } from './by-position.ts';
import { boardViewsOf, type ConfigLine, configLinesOf, notesOnIncludes } from './config-txt.ts';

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
    const lines = configLinesOf(source);
    // Firmware from before August 2018 took the panel's timing from `hdmi_timings`.
    const row = lines.some(({ key }) => key === 'dpi_timings') ? 'dpi_timings' : 'hdmi_timings';
    const said = new Set(lines.map(({ key, value }) => `${key}=${value}`));
    const lacking = CUSTOM_MODE.filter((line) => !said.has(line)).join(' and ');
    const notes = [
      ...(lacking ? [`The firmware uses it for DPI only with ${lacking}.`] : []),
      ...notesOnIncludes(lines),
    ];
    return boardViewsOf(lines, ({ key }) => key === row || key === FORMAT).flatMap((view) => {
      const [timings, format] = [row, FORMAT].map((name) =>
        view.lines.findLast(({ key }) => key === name),
      );
      if (!timings) return [];
      const at = { file: timings.file, line: timings.line };
      const settings = byPosition(POSITIONS, timings.value.split(/[\s,]+/), at, row);
      for (const unused of ['frame_rate', 'aspect_ratio']) settings.delete(unused);
      if (format) settings.set(FORMAT, settingOf(format));
      return { ...at, name: view.name || row, settings, notes };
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

function settingOf({ file, line, key: name, value: text }: ConfigLine): Setting {
  return { file, line, name, text, ...numberIn(text, { file, line }, name) };
}
