/** Parses a row's time from bytes: a decimal number, or an ISO 8601 date and time. */

const [PLUS, COMMA, MINUS, DOT, ZERO, COLON] = Buffer.from('+,-.0:');
const [LOWER_E, LOWER_Z] = Buffer.from('ez');
const LOWER_CASE = 0x20;
const POWERS_OF_TEN = Array.from({ length: 40 }, (_, power) => Number(`1e${power}`));
/** `2026-01-30T14:06:09` */
const ISO_SECOND_BYTES = 19;
export const NO_TIME = -1;

/** Whole units and the fraction are kept apart: in one double, wall-clock times lose their nanoseconds. */
export class TimeCell {
  whole = 0;
  fraction = 0;
  isWallClock = false;
  /** It has a decimal point, so no comma after it is a decimal mark. */
  hasPoint = false;
  /** The last wall-clock second, since `Date.parse` is too slow for every row. */
  readonly #second = Buffer.alloc(ISO_SECOND_BYTES);
  #zoneLength = 0;
  #secondValue = NaN;

  /** Returns where the time ends, or NO_TIME. */
  parse(bytes: Buffer, start: number, commaIsDecimal: boolean): number {
    const sign = bytes[start] === MINUS ? -1 : 1;
    const first = sign < 0 || bytes[start] === PLUS ? start + 1 : start;
    let i = first;
    let whole = 0;
    for (let digit; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) whole = whole * 10 + digit;
    if (bytes[i] === MINUS && i === start + 4) return this.#wallClock(bytes, start, commaIsDecimal);
    let end = this.#parseFraction(bytes, i, commaIsDecimal);
    if (end === first || (i === first && end === first + 1)) return NO_TIME;
    this.whole = sign * whole;
    this.fraction *= sign;
    if ((bytes[end] | LOWER_CASE) === LOWER_E) end = this.#applyExponent(bytes, end + 1);
    return Math.abs(this.whole + this.fraction) < 1e18 ? end : NO_TIME;
  }

  #parseFraction(bytes: Buffer, mark: number, commaIsDecimal: boolean): number {
    this.fraction = 0;
    this.hasPoint = bytes[mark] === DOT;
    if (!this.hasPoint && !(commaIsDecimal && bytes[mark] === COMMA)) return mark;
    let digits = 0;
    let i = mark + 1;
    for (let digit; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) digits = digits * 10 + digit;
    this.fraction = digits / POWERS_OF_TEN[i - mark - 1];
    return i;
  }

  #applyExponent(bytes: Buffer, start: number): number {
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let i = first;
    let power = 0;
    for (let digit; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) power = power * 10 + digit;
    const value = this.whole + this.fraction;
    this.whole = 0;
    this.fraction =
      bytes[start] === MINUS ? value / POWERS_OF_TEN[power] : timesTenTo(value, power);
    return i === first ? NO_TIME : i;
  }

  #wallClock(bytes: Buffer, start: number, commaIsDecimal: boolean): number {
    const secondEnd = start + ISO_SECOND_BYTES;
    if (secondEnd >= bytes.length) return NO_TIME;
    const zoneStart = this.#parseFraction(bytes, secondEnd, commaIsDecimal);
    let end = zoneStart;
    if ((bytes[end] | LOWER_CASE) === LOWER_Z) end++;
    else if (bytes[end] === PLUS || bytes[end] === MINUS) {
      for (end++; bytes[end] >= ZERO && bytes[end] <= COLON;) end++;
    }
    let same = 0;
    while (same < ISO_SECOND_BYTES && bytes[start + same] === this.#second[same]) same++;
    if (same < ISO_SECOND_BYTES || end - zoneStart !== this.#zoneLength) {
      this.#zoneLength = end - zoneStart;
      bytes.copy(this.#second, 0, start, secondEnd);
      const zone = bytes.toString('latin1', zoneStart, end) || 'Z';
      this.#secondValue =
        Date.parse((this.#second.toString('latin1').replace(' ', 'T') + zone).toUpperCase()) / 1000;
    }
    this.whole = this.#secondValue;
    this.isWallClock = true;
    return Number.isNaN(this.whole + this.fraction) ? NO_TIME : end;
  }
}

/** 8.12e3 is a whole number, although 8.12 × 1000 is not quite one in binary. */
function timesTenTo(value: number, power: number): number {
  const product = value * POWERS_OF_TEN[power];
  const whole = Math.round(product);
  return Math.abs(product - whole) <= Math.abs(whole) * 2 * Number.EPSILON ? whole : product;
}
