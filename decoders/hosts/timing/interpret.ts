/** Turns a host's names and numbers into a timing, by its dialect. */
import { groupBy } from '../../measure/statistics.ts';
import { type BuildSettings, type Unknown, unknownAt } from '../source.ts';
import { type CountField, type Dialect, readFlag, type Setting } from './dialect.ts';
import type { Entry, HostFormat } from './format.ts';
import type { HostTiming } from './host-timing.ts';
import { axisOf, type FlagName, type Flags, type Quantity, TITLES } from './timing.ts';

/** Hosts keep counts in 16 bits or fewer, and no parallel bus is clocked at more than this. */
const MAX_COUNT = 0xffff;
const MAX_CLOCK_HZ = 10e9;
/** A number that would make this much in the host's unit was meant as hertz. */
const IMPLAUSIBLE_CLOCK_HZ = 1e9;

export function interpret(
  entry: Entry,
  format: HostFormat,
  build: BuildSettings,
): HostTiming<number | null> {
  const dialect = entry.dialect ?? format.dialect;
  const settings = withGiven(entry, dialect, build);
  const unresolved: Unknown[] = [...settings].flatMap(([name, { unknowns = [] }]) =>
    unknowns.map((unknown) => ({ ...unknown, name: unknown.name ?? name })),
  );
  const amounts = new Map<Quantity, number>();
  const bounds: HostTiming['bounds'] = {};
  const defaulted: string[] = [];

  for (const field of dialect.counts) {
    const { name, sum, scale = 1 } = field;
    const [setting, quantity] = [settings.get(name), sum[sum.length - 1]];
    if (!setting && field.default === undefined)
      unresolved.push(unknownAt(entry, `${name} is not set in this file`, name));
    if (!setting && field.default != null)
      defaulted.push(`${name} ${field.default}${field.unit ?? ''}`);
    const amount = amountFrom(field, setting ? setting.value : field.default, amounts);
    // Linux's way to leave the clock to the driver.
    if (amount === null || (quantity === 'clockHz' && amount === 0)) continue;
    const [least, most] = [
      quantity.endsWith('active') ? 1 : 0,
      quantity === 'clockHz' ? MAX_CLOCK_HZ : MAX_COUNT,
    ];
    if (amount >= least && amount <= most) amounts.set(quantity, amount);
    else
      unresolved.push(
        unknownAt(setting ?? entry, `${name} makes the ${TITLES[quantity]} ${amount}`, name),
      );
    if (setting?.bounds && setting.bounds.min < setting.bounds.max) {
      bounds[quantity] = { min: setting.bounds.min * scale, max: setting.bounds.max * scale };
    }
  }

  const flag = <Name extends FlagName>(name: Name): Flags[Name] | null =>
    (readFlag(dialect, settings, name)?.means ?? dialect.fixed?.[name] ?? null) as
      Flags[Name] | null;
  const defaults =
    defaulted.length > 0 ? [`Not set, and so the default: ${defaulted.join(', ')}.`] : [];
  return {
    name: entry.name,
    clockHz: amounts.get('clockHz') ?? null,
    h: axisOf((part) => amounts.get(`h.${part}`) ?? null),
    v: axisOf((part) => amounts.get(`v.${part}`) ?? null),
    hsyncActive: flag('hsyncActive'),
    vsyncActive: flag('vsyncActive'),
    deActive: flag('deActive'),
    latchEdge: flag('latchEdge'),
    interlaced: flag('interlaced') ?? false,
    busFormat: entry.busFormat ?? null,
    file: entry.file,
    line: entry.line,
    format: format.id,
    aliases: [...new Set(entry.aliases)].filter((alias) => alias !== entry.name),
    isSpare: entry.isSpare ?? false,
    bounds,
    unroundedLine: null,
    dialect,
    settings,
    unresolved: distinct(unresolved),
    notes: [...(entry.notes ?? []), ...defaults],
  };
}

/** Any field can be given by its name, in the host's unit, except that a clock may be in hertz. */
function withGiven(
  entry: Entry,
  dialect: Dialect,
  { defines }: BuildSettings,
): Map<string, Setting> {
  const settings = new Map(entry.settings);
  for (const field of [...dialect.counts, ...dialect.flags]) {
    const { name } = field;
    const given = defines?.get(name);
    if (given == null) continue;
    const unitHz = ('scale' in field && field.scale) || 1;
    const scale = given * unitHz >= IMPLAUSIBLE_CLOCK_HZ ? unitHz : 1;
    const { file, line } = settings.get(name) ?? entry;
    const isOutsideFile = !entry.settings.has(name);
    settings.set(name, {
      file,
      line,
      name,
      value: given / scale,
      text: String(given),
      isOutsideFile,
    });
  }
  return settings;
}

function amountFrom(
  { sum, scale = 1, offset = 0 }: CountField,
  number: number | null | undefined,
  known: ReadonlyMap<Quantity, number>,
): number | null {
  if (number == null) return null;
  const amount = sum
    .slice(0, -1)
    .reduce((rest, quantity) => rest - (known.get(quantity) ?? NaN), (number - offset) * scale);
  return Number.isNaN(amount) ? null : Math.trunc(Number(amount.toPrecision(15)));
}

/** Each name once, where it is first needed. */
function distinct(unknowns: readonly Unknown[]): Unknown[] {
  const inOrder = unknowns.toSorted((a, b) => a.line - b.line);
  return [...groupBy(inOrder, ({ name }) => name).values()].map(([first]) => first);
}
