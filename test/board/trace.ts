/** Reads a simulated board's pins with no decoder, for the tests of the simulator itself. */
import { type Analyzer, type Board, type Pin, simulate } from './index.ts';
import { EXACT_TICK_NS } from './sampler.ts';

export const BYTE: Pin[] = ['d0', 'd1', 'd2', 'd3', 'd4', 'd5', 'd6', 'd7'];

/** Every transition of these pins, which take the bits from 0 up. */
export async function trace(
  board: Board,
  probes: Pin[],
  analyzer: Analyzer = { sampleRateHz: 'exact' },
) {
  const { capture } = simulate(board, { ...analyzer, probes });
  const changes: { tick: number; before: number; after: number }[] = [];
  for await (const { before, count, ticks, levels } of capture.read(probes.map((_, at) => at))) {
    for (let at = 0; at < count; at++) {
      changes.push({ tick: ticks[at], before: at ? levels[at - 1] : before, after: levels[at] });
    }
  }
  return changes;
}

/** In nanoseconds. */
export async function edgesOf(board: Board, pin: Pin) {
  const changes = await trace(board, [pin]);
  const timesOf = (level: number): number[] =>
    changes.filter(({ after }) => after === level).map(({ tick }) => tick * EXACT_TICK_NS);
  return { rising: timesOf(1), falling: timesOf(0) };
}

/** The levels of these pins ahead of each rising clock edge, from line 0 of field 0. */
export async function latched(board: Board, pins: Pin[]): Promise<number[]> {
  const video = { ...board.video, leadLines: 0, startNs: 100 };
  const changes = await trace({ ...board, video }, ['dclk', ...pins]);
  return changes
    .filter(({ before, after }) => after & ~before & 1)
    .map(({ before }) => before >> 1);
}
