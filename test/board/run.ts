/** Runs a board from power-on to the end of the capture. */
import type { TransitionBlock } from '../../captures/capture.ts';
import type { Analyzer, Board } from './board.ts';
import { type Line, linesOf } from './raster.ts';
import { Sampler } from './sampler.ts';
import { endOfOpening, IDLE_SERIAL_LEVELS, QUIET_NS, serialFlips } from './serial-host.ts';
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

/** When a line's first clock period opens. */
export function lineStartNs(board: Board, field: number, line: number): number {
  for (const sent of lines(board)) {
    if (sent.field === field && sent.line === line) return sent.startNs;
  }
  throw new Error(`The board sends no line ${line} in field ${field}`);
}

/** @param masks the host's pin on each bit of the output, or 0 */
export function* run(
  board: Board,
  analyzer: Analyzer,
  masks: readonly number[],
): Generator<TransitionBlock> {
  const { video } = board;
  const idleLevels = IDLE_SERIAL_LEVELS | (video ? idleVideoLevels(video) : 0);
  const sampler = new Sampler(analyzer, masks, idleLevels);
  const host = video && new VideoHost(video, sampler);
  const serial = serialFlips(board, (field, line) => lineStartNs(board, field, line));
  let sent = 0;
  const sendSerial = (untilNs: number): void => {
    for (; sent < serial.length && serial[sent].ns < untilNs; sent++) {
      sampler.flip(serial[sent].ns, serial[sent].mask);
    }
  };

  let endNs = (serial.at(-1)?.ns ?? 0) + QUIET_NS;
  for (const line of lines(board)) {
    sendSerial(line.startNs);
    host?.send(line);
    sendSerial(line.endNs);
    // The capture ends in mid-line, as a real one would.
    endNs = Math.max(endNs, (line.startNs + line.endNs) / 2);
    if (sampler.count >= CHANGES_PER_BLOCK && line.startNs > 0) yield sampler.take(line.startNs);
  }
  sendSerial(Infinity);
  yield sampler.take(endNs);
}
