/** An RGB display in an ESPHome configuration. */
import { isScalar, type Node } from 'yaml';
import { rateOf } from '../../../../captures/quantities.ts';
import { EspHomeFile } from '../../esphome-file.ts';
import { type Evaluation, type SourceLine, unresolved } from '../../source.ts';
import { binaryFlag, type Dialect, type Setting, spellFields, withDefaults } from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { numberIn } from './by-position.ts';
import { ESP_CLOCK_DOUBT, espCounts } from './esp-idf.ts';

const CLOCK = 'pclk_frequency';
const MHZ = 1e6;
const ACCEPTED_MHZ = { min: 4, max: 30 };
const SIZE = { h: 'width', v: 'height' };
const COUNTS = [
  { name: CLOCK, sum: ['clockHz' as const], scale: MHZ, unit: 'MHz' },
  ...espCounts(SIZE),
];
const INVERTED = binaryFlag('pclk_inverted', 'latchEdge', ['rising', 'falling'], {
  words: ['false', 'true'],
  doubt: ESP_CLOCK_DOUBT,
});

/** The platforms whose defaults are the same for every panel. */
const PLAIN_PLATFORMS = ['rpi_dpi_rgb', 'st7701s'];
const DIALECT: Dialect = {
  counts: withDefaults(COUNTS, {
    [CLOCK]: 16,
    ...{ hsync_pulse_width: 10, hsync_back_porch: 10, hsync_front_porch: 20 },
    ...{ vsync_pulse_width: 10, vsync_back_porch: 10, vsync_front_porch: 10 },
  }),
  flags: [{ ...INVERTED, default: 1 }],
  fixed: { hsyncActive: 'low', vsyncActive: 'low', deActive: 'high' },
};
/** `mipi_rgb` takes what the file leaves out from a table of models that is not here. */
const BY_MODEL: Dialect = { counts: COUNTS, flags: [INVERTED] };

export const espHome: HostFormat = {
  id: 'esphome',
  title: 'ESPHome',
  probe: /^[ \t-]*platform:[ \t]*["']?(?:rpi_dpi_rgb|st7701s|mipi_rgb)\b/m,
  dialect: DIALECT,
  comment: 'hash',
  read: (source, build) => new Configuration(source, build).timings(),
  write(timing) {
    const fields = spellFields(DIALECT, timing);
    const size = Object.values(SIZE);
    const mhz = (timing.clockHz ?? 0) / MHZ;
    const { min, max } = ACCEPTED_MHZ;
    return [
      ...(mhz < min || mhz > max
        ? [`# ESPHome may refuse a clock outside ${min} to ${max} MHz.`]
        : []),
      'display:',
      `  - platform: ${PLAIN_PLATFORMS[0]}`,
      '    dimensions:',
      ...size.map((name) => `      ${name}: ${fields.get(name) ?? ''}`),
      ...[...fields]
        .filter(([name]) => !size.includes(name))
        .map(([name, text]) => `    ${name}: ${text}`),
    ];
  },
};

class Configuration extends EspHomeFile {
  timings(): Entry[] {
    return this.displays().flatMap((display) => {
      const platform = this.textOf(this.child(display, 'platform'));
      if (![...PLAIN_PLATFORMS, 'mipi_rgb'].includes(platform)) return [];
      const settings = new Map(this.sizeOf(display));
      for (const { name } of [...COUNTS, INVERTED]) {
        const node = this.child(display, name);
        if (node) settings.set(name, this.settingOf(name, node));
      }
      const name = this.textOf(this.child(display, 'id')) || platform;
      const hasMore = this.child(display, '<<')?.tag === '!include';
      const dialect = PLAIN_PLATFORMS.includes(platform) && !hasMore ? DIALECT : BY_MODEL;
      return { ...this.lineOf(display), name, settings, dialect };
    });
  }

  /** `dimensions` is a map, or text such as `800x480`. */
  private sizeOf(display: Node): [string, Setting][] {
    const dimensions = this.child(display, 'dimensions');
    return Object.values(SIZE).flatMap((name, i): [string, Setting][] => {
      const node = isScalar(dimensions) ? dimensions : this.child(dimensions, name);
      if (!node) return [];
      const whole = this.textOf(node);
      const text =
        node === dimensions && !whole.includes('$') ? whole.split(/x/i).at(i)?.trim() : whole;
      return [[name, this.settingOf(name, node, text)]];
    });
  }

  private settingOf(name: string, node: Node, text = this.textOf(node)): Setting {
    const at = this.lineOf(node);
    return { ...at, name, text, ...this.evaluate(name, node, text, at) };
  }

  private evaluate(name: string, node: Node, text: string, at: SourceLine): Evaluation {
    if (node.tag?.startsWith('!')) return unresolved(at, null, `${name} comes from ${node.tag}`);
    const missing = /\$\{?(\w+)/.exec(text)?.[1];
    if (missing) return unresolved(at, missing, `${missing} is not a substitution of this file`);
    if (/^(?:true|yes|on|enable)$/i.test(text)) return { value: 1 };
    if (/^(?:false|no|off|disable)$/i.test(text)) return { value: 0 };
    const hz = name === CLOCK ? rateOf(text) : null;
    return hz === null ? numberIn(text, at, name) : { value: hz / MHZ };
  }
}
