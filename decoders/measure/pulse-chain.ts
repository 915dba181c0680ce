/** Finds marks that recur at one period, though the samples miss many of them and others lie between. */

export interface Chain {
  readonly periodTicks: number;
  readonly ticks: readonly number[];
  /** How many periods after the first each one came. */
  readonly turns: readonly number[];
}

/** Periods are sought among the distances from each of so many marks to its next few. */
const VOTERS = { marks: 2048, neighbours: 6 };
/** So many periods are tried, of those that have this share of the most votes. */
const TRIED = { periods: 12, share: 0.15 };
/** A chain has so many marks, this share of all there are, and one in this share of its periods. */
const FEWEST = { marks: 12, ofMarks: 0.25, ofTurns: 0.25 };
/** Marks closer than this are of one line. */
export const SHORTEST_LINE_TICKS = 16;
/** More periods than any vertical blanking has. */
export const LONGEST_GAP = 128;
/** Each end of a distance is rounded to a sample, and jitters. */
const LEEWAY_TICKS = 1.3;

/** The longest chain at the shortest period that has one. */
export function chainOf(marks: readonly number[]): Chain | null {
  for (const period of likelyPeriods(marks.slice(0, VOTERS.marks))) {
    const used = new Set<number>();
    let best: Chain | null = null;
    for (let first = 0; first < marks.length; first++) {
      if (used.has(marks[first])) continue;
      const chain = follow(marks, first, period);
      for (const tick of chain.ticks) used.add(tick);
      if (chain.ticks.length > (best?.ticks.length ?? 0)) best = chain;
    }
    const turns = best?.turns.at(-1) ?? 0;
    const fewest = Math.max(FEWEST.marks, FEWEST.ofMarks * marks.length, FEWEST.ofTurns * turns);
    if (best && best.ticks.length >= fewest) return best;
  }
  return null;
}

function likelyPeriods(marks: readonly number[]): number[] {
  const votes = new Map<number, number>();
  marks.forEach((tick, i) => {
    for (const later of marks.slice(i + 1, i + 1 + VOTERS.neighbours))
      if (later - tick >= SHORTEST_LINE_TICKS)
        votes.set(later - tick, (votes.get(later - tick) ?? 0) + 1);
  });
  const most = Math.max(0, ...votes.values());
  const votesFor = (ticks: number): number => votes.get(ticks) ?? 0;
  const isPeak = (ticks: number): boolean =>
    votesFor(ticks) > votesFor(ticks - 1) && votesFor(ticks) >= votesFor(ticks + 1);
  return [...votes.keys()]
    .filter((ticks) => votesFor(ticks) >= TRIED.share * most && isPeak(ticks))
    .sort((a, b) => a - b)
    .slice(0, TRIED.periods);
}

/** The period gets surer as the chain grows, so that it can bridge ever longer gaps. */
function follow(marks: readonly number[], first: number, guess: number): Chain {
  const [ticks, turns] = [[marks[first]], [0]];
  let periodTicks = guess;
  for (let i = first + 1; i < marks.length; i++) {
    const [distance, sofar] = [marks[i] - ticks[ticks.length - 1], turns[turns.length - 1]];
    const steps = Math.round(distance / periodTicks);
    if (steps > Math.min(LONGEST_GAP, VOTERS.neighbours + sofar)) break;
    const leeway = LEEWAY_TICKS + steps / Math.max(1, sofar);
    if (steps === 0 || Math.abs(distance - steps * periodTicks) > leeway) continue;
    ticks.push(marks[i]);
    turns.push(sofar + steps);
    periodTicks = (marks[i] - ticks[0]) / (sofar + steps);
  }
  return { periodTicks, ticks, turns };
}
