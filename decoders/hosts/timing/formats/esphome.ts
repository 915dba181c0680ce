/** An RGB display in an ESPHome configuration. */
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
} from 'yaml';
import { rateOf } from '../../../../captures/quantities.ts';
import {
  type BuildSettings,
  type Evaluation,
  type SourceFile,
  type SourceLine,
  sourceError,
  unresolved,
} from '../../source.ts';
import { binaryFlag, type Dialect, type Setting, spellFields, withDefaults } from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { numberIn } from './by-position.ts';
import { ESP_CLOCK_DOUBT, espCounts } from './esp-idf.ts';

const CLOCK = 'pclk_frequency';
const MHZ = 1e6;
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

/** For `<<` merges and for substitutions that name others. */
const MAX_INDIRECTION = 8;
/** Bounds the time that the YAML parser takes. A configuration is a hundredth of this. */
const MAX_YAML_BYTES = 1 << 20;

export const espHome: HostFormat = {
  id: 'esphome',
  title: 'ESPHome',
  probe: /^[ \t-]*platform:[ \t]*["']?(?:rpi_dpi_rgb|st7701s|mipi_rgb)\b/m,
  dialect: DIALECT,
  comment: 'hash',
  read: (source, build) => new Configuration(source, build).displays(),
  write(timing) {
    const fields = spellFields(DIALECT, timing);
    const size = Object.values(SIZE);
    return [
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

class Configuration {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    private readonly source: SourceFile,
    private readonly build: BuildSettings,
  ) {
    if (source.text.length > MAX_YAML_BYTES) {
      throw sourceError(
        this.lineAt(0),
        'this is too long for YAML',
        'Copy the display into a file of its own.',
      );
    }
    const options = {
      lineCounter: this.lines,
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
    };
    this.document = parseDocument(source.text, options);
    const error = this.document.errors.at(0);
    if (error) throw sourceError(this.lineAt(error.pos[0]), error.message, 'Correct the YAML.');
  }

  displays(): Entry[] {
    const { contents } = this.document;
    // A package may hold the list, or one display, with no key above it.
    const list = this.child(contents, 'display') ?? contents;
    return (isSeq(list) ? (list.items as Node[]) : [list]).flatMap((display) => {
      const platform = this.textOf(this.child(display, 'platform'));
      if (!display || ![...PLAIN_PLATFORMS, 'mipi_rgb'].includes(platform)) return [];
      const settings = new Map(this.sizeOf(display));
      for (const { name } of [...COUNTS, INVERTED]) {
        const node = this.child(display, name);
        if (node) settings.set(name, this.settingOf(name, node));
      }
      const name = this.textOf(this.child(display, 'id')) || platform;
      const hasMore = this.child(display, '<<')?.tag === '!include';
      const dialect = PLAIN_PLATFORMS.includes(platform) && !hasMore ? DIALECT : BY_MODEL;
      return { ...this.lineAt(display.range?.[0]), name, settings, dialect };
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
    const at = this.lineAt(node.range?.[0]);
    return { ...at, name, text, ...this.valueOf(name, node, text, at) };
  }

  private valueOf(name: string, node: Node, text: string, at: SourceLine): Evaluation {
    if (node.tag?.startsWith('!')) return unresolved(at, null, `${name} comes from ${node.tag}`);
    const missing = /\$\{?(\w+)/.exec(text)?.[1];
    if (missing) return unresolved(at, missing, `${missing} is not a substitution of this file`);
    if (/^(?:true|yes|on|enable)$/i.test(text)) return { value: 1 };
    if (/^(?:false|no|off|disable)$/i.test(text)) return { value: 0 };
    const hz = name === CLOCK ? rateOf(text) : null;
    return hz === null ? numberIn(text, at, name) : { value: hz / MHZ };
  }

  /** With substitutions made. */
  private textOf(node: Node | null): string {
    const substitutions = this.child(this.document.contents, 'substitutions');
    let text = isScalar(node) ? String(node.value) : '';
    for (let round = 0; round < MAX_INDIRECTION && text.length < MAX_VALUE_LENGTH; round++) {
      text = text.replace(/\$\{(\w+)\}|\$(\w+)/, (whole, braced?: string, bare?: string) => {
        const name = braced ?? bare ?? '';
        const own = this.child(substitutions, name);
        return String(
          this.build.defines?.get(name) ?? (isScalar(own) && !own.tag ? own.value : whole),
        );
      });
    }
    return text;
  }

  /** Through aliases and merges. */
  private child(parent: unknown, key: string, tries = { left: MAX_INDIRECTION }): Node | null {
    const map = this.resolved(parent);
    if (!isMap(map)) return null;
    const own = this.resolved(map.get(key, true));
    if (own) return own;
    const merged = this.resolved(map.get('<<', true));
    for (const each of isSeq(merged) ? merged.items : [merged]) {
      const found = tries.left-- > 0 ? this.child(each, key, tries) : null;
      if (found) return found;
    }
    return null;
  }

  private resolved(node: unknown): Node | null {
    return ((isAlias(node) ? node.resolve(this.document) : node) as Node | undefined) ?? null;
  }

  private lineAt(offset = 0): SourceLine {
    return { file: this.source.name, line: Math.max(1, this.lines.linePos(offset).line) };
  }
}

/** Longer text is no number, whatever is put into it. */
const MAX_VALUE_LENGTH = 200;
