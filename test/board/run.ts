/** Runs a board from power-on to the end of the capture. */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer, Board, LineNumber } from './board.ts';
import { powerUpFlips } from './power-up.ts';
import { type Line, linesOf } from './raster.ts';
import { Sampler } from './sampler.ts';
import { delayed, endOfOpening, IDLE_SERIAL_LEVELS, QUIET_NS, serialFlips } from './serial-host.ts';
import { Specimen } from './specimen.ts';
import { idleVideoLevels, VideoHost } from './video-host.ts';

/** From the last opening word to the first clock. */
const WARM_UP_NS = 10_000;
const CHANGES_PER_BLOCK = 1 << 15;

function lines(board: Board): Iterable<Line> {
  const { video, faults = [] } = board;
  if (!video) return [];
  const openingNs = endOfOpening(board);
  const midLineNs = (-0.4 * video.clocksPerLine * 1e9) / video.clockHz;
  const startNs = video.startNs ?? (openingNs === null ? midLineNs : openingNs + WARM_UP_NS);
  return linesOf(video, faults, startNs);
}

export function lineAt(board: Board, { field, line }: LineNumber): Line {
  for (const sent of lines(board)) {
    if (sent.field === field && sent.line === line) return sent;
  }
  throw new Error(`The board sends no line ${line} in field ${field}`);
}

/** When a line's first clock period opens. */
export function lineStartNs(board: Board, field: number, line: number): number {
  return new Specimen(board).trueNs(lineAt(board, { field, line }).startNs);
}

export function* run(board: Board, analyzer: Analyzer): Generator<TransitionBlock> {
  const { video } = board;
  const idleLevels = IDLE_SERIAL_LEVELS | (video ? idleVideoLevels(video) : 0);
  const specimen = new Specimen(board);
  const { seed = specimen.seed, jitterNs = 0 } = analyzer;
  const sampler = new Sampler(
    { ...analyzer, seed, jitterNs: jitterNs + specimen.jitterNs },
    board.powerUpNs === undefined ? idleLevels : 0,
  );
  for (const { ns, mask } of powerUpFlips(board, specimen.seed, idleLevels)) sampler.flip(ns, mask);
  const host = video && new VideoHost(video, specimen, sampler);
  const serial = delayed(
    serialFlips(board, (field, line) => lineStartNs(board, field, line)),
    specimen,
  );
  let sent = 0;
  const sendSerial = (untilNs: number): void => {
    for (; sent < serial.length && serial[sent].ns < untilNs; sent++) {
      sampler.flip(serial[sent].ns, serial[sent].mask);
    }
  };

  let endNs = (serial.at(-1)?.ns ?? 0) + QUIET_NS;
  for (const line of lines(board)) {
    const [startNs, nextNs] = [specimen.trueNs(line.startNs), specimen.trueNs(line.endNs)];
    sendSerial(startNs);
    host?.send(line);
    sendSerial(nextNs);
    // The capture ends in mid-line, as a real one would.
    endNs = Math.max(endNs, (startNs + nextNs) / 2);
    if (sampler.count >= CHANGES_PER_BLOCK && startNs > 0) yield sampler.take(startNs);
  }
  sendSerial(Infinity);
  yield sampler.take(endNs);
}
