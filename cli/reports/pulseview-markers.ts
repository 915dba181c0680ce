/** Labelled time markers, as the .pvs file that PulseView loads beside a session. */
import { plain } from '../terminal/text.ts';

export interface Marker {
  readonly seconds: number;
  readonly text: string;
}

/** Boost reads older archives, but puts every marker of a newer one at 0. */
const ARCHIVE_VERSION = 12;

export function pulseViewSetup(markers: readonly Marker[]): string {
  const sections = markers.flatMap(({ seconds, text }, i) => [
    `[meta_obj${i}]`,
    'type=time_marker',
    'assoc_view=0',
    `time=22 serialization::archive ${ARCHIVE_VERSION} 0 0 0 0 ${boostDecimal(seconds)}`,
    `text="${qtEscaped(plain(text))}"`,
  ]);
  return ['[General]', `meta_objs=${markers.length}`, ...sections, ''].join('\n');
}

/** Qt reads the file as Latin-1, a leading @ as a type, and every hex digit after \x as part of it. */
function qtEscaped(text: string): string {
  return text
    .replace(/^@/, '@@')
    .replace(/["\\]/g, '\\$&')
    .replace(/[^ -~][\da-fA-F]*/g, (run) =>
      run.replace(/[^]/g, (unit) => `\\x${unit.charCodeAt(0).toString(16)}`),
    );
}

/** Six digits in base 10^8, the power of ten of the first, the sign, the class and the precision. */
function boostDecimal(seconds: number): string {
  // 16 decimals are two such digits. Rounding to picoseconds keeps binary dust out of them.
  const scaled = BigInt(Math.round(seconds * 1e12)) * 10_000n;
  const digits: bigint[] = [];
  for (let rest = scaled; rest > 0n; rest /= 100_000_000n) digits.unshift(rest % 100_000_000n);
  const exponent = digits.length === 0 ? 0 : 8 * (digits.length - 3);
  return [...[...digits, 0, 0, 0, 0, 0, 0].slice(0, 6), exponent, 0, 0, 6].join(' ');
}
