/** ESP-IDF's `esp_lcd_rgb_timing_t`. */
import { CFile } from '../../c/c-file.ts';
import { clocksPerPixelOf } from '../bus-formats.ts';
import { binaryFlag, type CountField, type Dialect, plainAxis, spellFields } from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { AXES } from '../timing.ts';
import { entryOf, initialiserLines, memberOf, type Struct, structsWith } from './c-struct.ts';

export const ESP_CLOCK_DOUBT =
  'ESP-IDF describes its clock flag both as the edge that drives data and as the one that latches it';

/** ESPHome and Arduino_GFX keep these names, but for the size. */
export function espCounts(size: { h: string; v: string }): CountField[] {
  return AXES.flatMap((a) =>
    plainAxis(a, {
      active: size[a],
      sync: `${a}sync_pulse_width`,
      backPorch: `${a}sync_back_porch`,
      frontPorch: `${a}sync_front_porch`,
    }),
  );
}

const DIALECT: Dialect = {
  counts: [{ name: 'pclk_hz', sum: ['clockHz'] }, ...espCounts({ h: 'h_res', v: 'v_res' })],
  flags: [
    binaryFlag('flags.hsync_idle_low', 'hsyncActive', ['low', 'high'], { default: 0 }),
    binaryFlag('flags.vsync_idle_low', 'vsyncActive', ['low', 'high'], { default: 0 }),
    binaryFlag('flags.de_idle_high', 'deActive', ['high', 'low'], { default: 0 }),
    binaryFlag('flags.pclk_active_neg', 'latchEdge', ['rising', 'falling'], {
      default: 0,
      doubt: ESP_CLOCK_DOUBT,
    }),
  ],
  countsBusClocks: true,
};

/** ESP32_Display_Panel wraps the struct, and has the one flag as a member of its own. */
const WRAPPED_EDGE = { ...DIALECT.flags[3], name: 'flags_pclk_active_neg' };
const WRAPPED: Dialect = { ...DIALECT, flags: DIALECT.flags.with(3, WRAPPED_EDGE) };

/** `esp_lcd_video_timing_t`, for a DSI link. Its clock is in the struct around it. */
const DSI_CLOCK = 'dpi_clock_freq_mhz';
const DSI: Dialect = {
  counts: [
    { name: DSI_CLOCK, sum: ['clockHz'], scale: 1e6, default: null },
    ...espCounts({ h: 'h_size', v: 'v_size' }),
  ],
  flags: [],
};

const SERIAL_LANES = 8;
/** By bits a pixel. */
const SERIAL_FORMATS: Partial<Record<number, string>> = { 16: 'RGB565_2X8_LE', 24: 'RGB888_3X8' };

export const espIdf: HostFormat = {
  id: 'esp-idf',
  title: 'ESP-IDF',
  probe: /[.>]\s*hsync_back_porch\b/,
  dialect: DIALECT,
  comment: 'c',
  read(source, build) {
    const file = new CFile(source, build);
    return structsWith(file, /\.hsync_back_porch$/).map((struct) => {
      const config = { ...struct, path: struct.path.replace(/\.\w+$/, '') };
      if (memberOf(file, struct, 'h_size')) return dsiEntry(file, struct, config);
      const dialect = memberOf(file, struct, WRAPPED_EDGE.name) ? WRAPPED : DIALECT;
      return { ...entryOf(file, struct, dialect), busFormat: busFormatOf(file, config) };
    });
  },
  write(timing) {
    const bits = clocksPerPixelOf(timing) * SERIAL_LANES;
    return [
      `esp_lcd_rgb_panel_config_t ${timing.name} = {`,
      '    .timings = {',
      ...initialiserLines(spellFields(DIALECT, timing), ' '.repeat(8)),
      '    },',
      ...(timing.busFormat
        ? [`    .data_width = ${SERIAL_LANES},`, `    .bits_per_pixel = ${bits},`]
        : []),
      '};',
    ];
  },
};

function dsiEntry(file: CFile, timing: Struct, config: Struct): Entry {
  const entry = entryOf(file, timing, DSI);
  const clock = memberOf(file, config, DSI_CLOCK);
  return clock ? { ...entry, settings: new Map([...entry.settings, [DSI_CLOCK, clock]]) } : entry;
}

function busFormatOf(file: CFile, config: Struct): string | null {
  const [lanes, bits] = ['data_width', 'bits_per_pixel'].map(
    (name) => memberOf(file, config, name)?.value,
  );
  return lanes === SERIAL_LANES ? (SERIAL_FORMATS[bits ?? 0] ?? null) : null;
}
