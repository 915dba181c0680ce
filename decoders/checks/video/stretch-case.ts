/** A stretch of video with all that its checks need to know. */
import type { Parity } from '../../model/video.ts';
import type { Expectation } from '../../panels/expectation.ts';
import type { Stretch } from '../../raster/stretch.ts';
import { NO_CLOCK } from '../phrases.ts';
import type { Spec } from '../spec.ts';

export interface StretchCase {
  readonly stretch: Stretch;
  readonly spec: Spec;
  /** What to hold the wire against; null with no panel, or while the registers do not apply. */
  readonly expected: Expectation | null;
  /** Why there is nothing to hold it against. */
  readonly whyNoExpectation: string;
}

export function ticksPerClock({ format }: Stretch): number {
  return format.clock.periodTicks;
}

export function ticksPerLine({ lineTicks }: Stretch): number {
  return lineTicks.usual ?? 0;
}

/** Why clocks cannot be counted, or null if they can. */
export function whyUncounted({ format, lineClocks }: Stretch): string | null {
  const { kind } = format.clock;
  if (kind === 'absent' || kind === 'stated') return NO_CLOCK;
  return lineClocks.count === 0 ? 'no whole line is in the capture' : null;
}

/** The same for a whole line. */
export function whyLineUncounted(stretch: Stretch): string | null {
  return (
    whyUncounted(stretch) ??
    (stretch.format.clock.kind === 'gated' ? 'DCLK pauses within the line' : null)
  );
}

export function paritiesOf(parity: Parity | null): Parity[] {
  return parity ? [parity] : ['odd', 'even'];
}
