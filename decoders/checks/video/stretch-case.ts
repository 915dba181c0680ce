/** A stretch of video with all that its checks need to know. */
import type { Parity } from '../../model/video.ts';
import { type Expectation, isFirm, isKnown } from '../../panels/expectation.ts';
import type { Setting, SettingName } from '../../panels/panel.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { Spec } from '../spec.ts';

export interface StretchCase {
  readonly stretch: Stretch;
  readonly spec: Spec;
  /** What to hold the wire against; null with no panel, or while the registers do not apply. */
  readonly expected: Expectation | null;
  /** Why there is nothing to hold it against. */
  readonly whyNoExpectation: string;
}

export const NO_FIELD = 'the capture holds no complete field';

export function ticksPerClock({ format }: Stretch): number {
  return format.clock.periodTicks;
}

export function ticksPerLine({ lineTicks }: Stretch): number {
  return lineTicks.usual ?? 0;
}

/** Why clocks cannot be counted, or null if they can. */
export function whyUncounted({ format, lineClocks }: Stretch): string | null {
  const { kind } = format.clock;
  if (kind === 'absent' || kind === 'stated') return 'DCLK is not in the capture';
  return lineClocks.count === 0 ? 'no whole line is in the capture' : null;
}

export function paritiesOf(parity: Parity | null): Parity[] {
  return parity ? [parity] : ['odd', 'even'];
}

export function statusAgainst(setting: Setting<SettingName>): 'fail' | 'warn' {
  return isFirm(setting) ? 'fail' : 'warn';
}

/** Why the panel expects what it does, to follow the claim: ` (HBLK = 70)`. */
export function basisOf(setting: Setting<SettingName>): string {
  const parts = [
    setting.because,
    isKnown(setting) ? '' : 'its default, as no write to it is seen',
    setting.assumption === null ? '' : 'assumed',
  ].filter((part) => part !== '');
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}
