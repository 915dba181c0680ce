/** Units, and numbers as an engineer writes them. */

export type Unit = 'ns' | 'us' | 'ms' | 'MHz' | '%' | 'clocks' | 'lines' | 'fields';

const NS_PER: Partial<Record<Unit, number>> = { ns: 1, us: 1e3, ms: 1e6 };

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
