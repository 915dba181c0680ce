/** Units, and numbers as an engineer writes them. */

export type Unit = 'ns' | 'us' | 'ms' | 'MHz' | '%' | 'clocks' | 'lines' | 'fields';

const NS_PER: Partial<Record<Unit, number>> = { ns: 1, us: 1e3, ms: 1e6 };
/** Nothing is counted finer than half a line, so a doubt of a few clocks says nothing. */
const NEGLIGIBLE_LINES = 0.2;
/** A report rounds the ends of a range to three decimals, which can make an even one this uneven. */
const LOPSIDED = 0.0011;

/** Null for a unit that is not a time. */
export function nsPer(unit: Unit): number | null {
  return NS_PER[unit] ?? null;
}

/** Drops floating-point dust, so that reports are short and stable. */
export function tidy(value: number): number {
  return Number(value.toPrecision(10));
}

export function roundedUp(value: number, digits = 2): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return tidy(Math.ceil(value / unit) * unit);
}

/** At most `digits` significant digits, but every digit of a whole number. */
export function formatNumber(value: number, digits = 4): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : +value.toPrecision(digits));
}

export function formatCount(count: number, noun?: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b and 3 more` */
export function formatList(entries: readonly string[], most = 20, separator = ', '): string {
  const more = entries.length - most;
  return (
    entries.slice(0, most).join(separator) + (more > 0 ? ` and ${formatCount(more)} more` : '')
  );
}

export function formatQuantity(value: number, unit: Unit): string {
  const number = formatNumber(value, unit === 'MHz' ? 5 : 4);
  // A VSYNC of a few clocks, held against a limit in lines.
  if (unit === 'lines' && value > 0 && value < 0.1) return 'under 0.1 line';
  const isCount = unit === 'clocks' || unit === 'lines' || unit === 'fields';
  if (isCount && Math.abs(value) === 1) return `${number} ${unit.slice(0, -1)}`;
  return `${number} ${unit === 'us' ? 'µs' : unit}`;
}

/** `0.87 ± 0.18 ns`: two digits of the error, and none finer of the value. */
export function formatWithError(value: number, error: number, unit: Unit): string {
  const shown = Number(error.toPrecision(2));
  const scale = 10 ** Math.max(0, 1 - Math.floor(Math.log10(shown)));
  const rounded = shown > 0 ? Math.round(value * scale) / scale : value;
  return `${formatNumber(rounded, unit === 'MHz' ? 5 : 4)} ± ${formatQuantity(shown, unit)}`;
}

/** `5 ± 5 ns` or `70 to 74 clocks`; the value alone if the range is within that share of it. */
export function formatReading(
  { value, low, high }: Record<'value' | 'low' | 'high', number>,
  unit: Unit,
  negligibleShare: number,
): string {
  const [below, above] = [value - low, high - value];
  const negligible = unit === 'lines' ? NEGLIGIBLE_LINES : Math.abs(value) * negligibleShare;
  if (high - low <= negligible) return formatQuantity(value, unit);
  return Math.abs(below - above) > LOPSIDED
    ? `${formatNumber(low)} to ${formatQuantity(high, unit)}`
    : formatWithError(value, Math.max(below, above), unit);
}

function withPrefix(value: number, units: readonly string[], digits: number): string {
  const step = Math.floor(Math.log10(Math.max(1, Math.abs(+value.toPrecision(digits)))) / 3);
  const index = Math.min(step, units.length - 1);
  return `${formatNumber(value / 1000 ** index, digits)} ${units[index]}`;
}

export function formatHz(hz: number, digits = 5): string {
  return withPrefix(hz, ['Hz', 'kHz', 'MHz', 'GHz'], digits);
}

export function formatSampleRate(hz: number): string {
  return withPrefix(hz, ['S/s', 'kS/s', 'MS/s', 'GS/s'], 6);
}

export function formatTime(ns: number, digits = 4): string {
  return withPrefix(ns, ['ns', 'µs', 'ms', 's'], digits);
}

export function formatHex(value: number, bits: number): string {
  const digits = value.toString(16).toUpperCase();
  return `0x${digits.padStart(Math.ceil(bits / 4), '0')}`;
}

/** `2A 00 EF` */
export function formatBytes(bytes: readonly number[]): string {
  return bytes.map((byte) => formatHex(byte, 8).slice(2)).join(' ');
}
