/** Pins that bounce as the supply rises through the analyzer's threshold. */
import type { Board } from './board.ts';
import { maskOf, pinsOf } from './pins.ts';
import { seededRandom } from './random.ts';
import type { Flip } from './serial-host.ts';

const MOST_BOUNCES = 6;

/** Takes every pin from low to its idle level, in the second half of the power-up. */
export function powerUpFlips(board: Board, seed: number, idleLevels: number): Flip[] {
  const { powerUpNs } = board;
  if (powerUpNs === undefined) return [];
  const random = seededRandom(seed);
  return pinsOf(board)
    .map(maskOf)
    .flatMap((mask) => {
      const length = 2 * Math.ceil(random() * MOST_BOUNCES) + (idleLevels & mask ? 1 : 0);
      return Array.from({ length }, () => ({ ns: (powerUpNs * (1 + random())) / 2, mask }));
    })
    .sort((a, b) => a.ns - b.ns);
}
