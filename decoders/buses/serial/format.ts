/** Which edge of SCL latches and which level of CS selects, and how the wire shows both. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import type { ClockEdge, Level } from '../../model/video.ts';
import { SERIAL_BUS as PIN } from './layout.ts';

export interface SerialFormat {
  readonly latchEdge: ClockEdge;
  readonly csActive: Level;
}

/** SPI modes 0 and 3, as panels take them. It stands unless the wire speaks against it. */
export const USUAL_FORMAT: SerialFormat = { latchEdge: 'rising', csActive: 'low' };

/** Fewer edges of SCL than this are bounce, not a word. */
const EDGES_OF_A_WORD = 12;

/** A half cycle this many times as long as the one before is a pause between words. */
const PAUSE = 4;

/** A change within this share of a half cycle before an edge may be launched by it, or set up for it. */
const JUST_BEFORE = 1 / 4;

export function latchEdgeOf(spiMode: number): ClockEdge {
  return spiMode === 1 || spiMode === 2 ? 'falling' : 'rising';
}

/** The pins to invert, so that any format reads as the usual one. */
export function invertedPins({ latchEdge, csActive }: SerialFormat): number {
  return (latchEdge === 'falling' ? PIN.scl : 0) | (csActive === 'high' ? PIN.cs : 0);
}

interface Step {
  readonly tick: number;
  readonly changed: number;
  readonly levels: number;
}

/** Judges by the first `most` transitions of these blocks. */
export function findFormat(blocks: readonly TransitionBlock[], most: number): SerialFormat {
  const steps = blocks
    .flatMap(({ before, ticks, levels }) =>
      Array.from(levels, (now, i) => ({
        tick: ticks[i],
        changed: now ^ (i === 0 ? before : levels[i - 1]),
        levels: now,
      })),
    )
    .slice(0, most);
  const csActive = findCsLevel(steps);
  return { csActive, latchEdge: findLatchEdge(steps, csActive === 'high' ? PIN.cs : 0) };
}

/** SCL may serve other chips while CS is high, so high wins only if no word goes by while it is low. */
function findCsLevel(steps: readonly Step[]): Level {
  let [edges, hasRisen, framesWord] = [0, false, false];
  for (const { changed, levels } of steps) {
    const isHigh = (levels & PIN.cs) !== 0;
    if (changed & PIN.cs) {
      framesWord ||= hasRisen && !isHigh && edges >= EDGES_OF_A_WORD;
      hasRisen ||= isHigh;
      edges = 0;
    }
    if (changed & PIN.scl && ++edges >= EDGES_OF_A_WORD && !isHigh) return 'low';
  }
  return framesWord ? 'high' : 'low';
}

/** A host changes SDA with one edge or soon after it, for the other edge to latch. */
function findLatchEdge(steps: readonly Step[], selecting: number): ClockEdge {
  const launched = { rising: 0, falling: 0 };
  let [edgeTick, sdaTick, lastHalf] = [NaN, NaN, NaN];
  for (const { tick, changed, levels } of steps) {
    if ((levels & PIN.cs) !== selecting) {
      edgeTick = lastHalf = NaN;
      continue;
    }
    if (changed & PIN.scl) {
      const rose = (levels & PIN.scl) !== 0;
      const half = tick - edgeTick;
      const followsLastEdge = sdaTick > edgeTick && tick - sdaTick > JUST_BEFORE * half;
      if (changed & PIN.sda) launched[rose ? 'rising' : 'falling']++;
      if (followsLastEdge && !(half > PAUSE * lastHalf)) launched[rose ? 'falling' : 'rising']++;
      [edgeTick, lastHalf] = [tick, half];
    }
    if (changed & PIN.sda) sdaTick = tick;
  }
  return launched.rising > launched.falling ? 'falling' : 'rising';
}
