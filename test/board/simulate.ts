/** Puts an analyzer on a board, and gives what it records in each form that tests need. */
import type { Analyzer, Board, Direction, LineNumber } from './board.ts';
import { encodePicture, type Frame } from './encodings.ts';
import { bitOf, maskOf, type Pin, pinsOf } from './pins.ts';
import { videoOfField } from './raster.ts';
import { type Recording, recordingOf } from './recording.ts';
import { lineAt, lineStartNs, run } from './run.ts';
import { Specimen } from './specimen.ts';
import { setupNs } from './video-host.ts';

/** Where a pin's changes lie between the latching edges on either side. */
interface PinTiming {
  readonly setupNs: number;
  readonly holdNs: number;
  /** No single change is further than this from those means. */
  readonly spreadNs: number;
}

interface Simulation extends Recording {
  /** Pin to channel name. */
  readonly signals: Record<string, string>;
  /** What a field carries of the picture: YUV after rounding, and 0 for bits that are not sent. */
  frame(field?: number): Frame;
  lineStartNs(field: number, line: number): number;
  /** The truth about a video pin, on line 0 of field 0 unless another is given. */
  timingOf(pin: Pin, direction: Direction, at?: LineNumber): PinTiming;
}

/** Nothing runs until it is read, and a long capture is never held whole. */
export function simulate(board: Board, analyzer: Analyzer = {}): Simulation {
  const { probes = pinsOf(board), names } = analyzer;
  const channelNames = probes.map((pin, channel) => {
    if (names === 'numbered') return `D${channel}`;
    return names?.[channel] ?? pin?.toUpperCase() ?? `Channel ${channel}`;
  });
  const masks = probes.map((pin) => (pin ? maskOf(pin) : 0));
  return {
    ...recordingOf(() => run(board, analyzer), masks, channelNames, analyzer),
    signals: Object.fromEntries(
      probes.flatMap((pin, at) => (pin ? [[pin, channelNames[at]]] : [])),
    ),
    frame(field = 0) {
      if (!board.video) throw new Error('The board sends no video');
      return encodePicture(videoOfField(board.video, field)).frame;
    },
    lineStartNs: (field, line) => lineStartNs(board, field, line),
    timingOf(pin, direction, at = { field: 0, line: 0 }) {
      const [line, specimen] = [lineAt(board, at), new Specimen(board)];
      const beforeNs = setupNs(line, specimen, bitOf(pin), direction);
      // Both the pin and the clock jitter.
      const jitterNs = 2 * (specimen.jitterNs + (analyzer.jitterNs ?? 0));
      return {
        setupNs: beforeNs,
        holdNs: line.periodNs - beforeNs,
        spreadNs: jitterNs + specimen.periodError * line.periodNs,
      };
    },
  };
}
