/** After how many lines the raster repeats, from samples that miss many of the marks that show it. */
import { gcd } from '../../../../captures/gcd.ts';
import { CODE_WORDS } from '../framing/bt656-codes.ts';
import type { PhasedSamples } from './phased-samples.ts';
import type { Windows } from './stable-zones.ts';

const UNSEEN = -1;
/** A column counts if it has this share of the marks that the best one has. */
const MARKED_SHARE = 0.3;

export interface Raster {
  readonly samples: PhasedSamples;
  readonly windows: Windows;
  readonly lineClocks: number;
  /** Column 0 of line 0. */
  readonly firstClock: number;
  /** Of a pulse so short that even a sample outside its stable zone marks its line: its active level. */
  readonly pulseLevel?: number;
}

/** The columns in which these pins are most often at these levels, the best first. */
export function markedColumns(raster: Raster, pins: number, levels: number): number[] {
  const { samples, windows, lineClocks, firstClock } = raster;
  const counts = new Int32Array(lineClocks);
  const { clocks, count } = samples;
  for (let i = samples.find(0, pins, levels); i < count; i = samples.find(i + 1, pins, levels)) {
    const word = windows.wordOf(clocks[i], pins) - firstClock;
    if (word >= 0) counts[word % lineClocks]++;
  }
  const ranked = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  return ranked.filter((column) => counts[column] > MARKED_SHARE * counts[ranked[0]]);
}

/** The columns of EAV and of SAV, each from its FF to its flags. */
export function codeColumns(raster: Raster, lanes: number): number[][] {
  return markedColumns(raster, lanes, lanes)
    .slice(0, 2)
    .map((first) => Array.from({ length: CODE_WORDS }, (_, n) => (first + n) % raster.lineClocks));
}

/** The numbers of lines after which these pins are seen to repeat in one column, the least first. */
export function* periodsIn(raster: Raster, column: number, pins: number): Generator<number> {
  const seen = columnOf(raster, column, pins);
  const counts = new Map<number, number>();
  for (const value of seen) if (value !== UNSEEN) counts.set(value, (counts.get(value) ?? 0) + 1);
  const usual = [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0];
  for (let lines = 2; lines < seen.length - 2; lines++)
    if (repeatsAfter(seen, lines, usual)) yield lines;
}

function columnOf(raster: Raster, column: number, pins: number): Int32Array {
  const { samples, windows, lineClocks, firstClock } = raster;
  const { clocks, levels, count } = samples;
  const lines = Math.max(0, Math.floor((clocks[count - 1] - firstClock) / lineClocks));
  return new Int32Array(lines).map((_, line) => {
    const word = firstClock + line * lineClocks + column;
    let seen = UNSEEN;
    for (let i = samples.indexOf(word - 1); i < count && clocks[i] < word + 1; i++) {
      if (windows.wordOf(clocks[i], pins) === word) return levels[i] & pins;
      if ((levels[i] & pins) === raster.pulseLevel) seen = raster.pulseLevel;
    }
    return seen;
  });
}

/** Nothing speaks against it, and the marks recur after this many lines, not only after a multiple. */
function repeatsAfter(seen: Int32Array, lines: number, usual: number | undefined): boolean {
  let common = 0;
  for (let first = 0; first < lines; first++) {
    for (let line = first, last = -1; line < seen.length; line += lines) {
      if (seen[line] === UNSEEN) continue;
      if (last >= 0 && seen[line] !== seen[last]) return false;
      if (last >= 0 && seen[line] !== usual) common = gcd(common, line - last);
      last = line;
    }
  }
  return common === lines;
}
