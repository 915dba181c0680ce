/**
 * Finds the pixel clock behind samples too few to show it. DCLK then shows as an alias, whose phase
 * is still the clock's; of the rates that give that alias, the true one makes whole clocks a line.
 */
import { between } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import type { Chain } from '../../../measure/pulse-chain.ts';
import { cadenceOf } from '../../../measure/pulses.ts';
import { sum, upTo } from '../../../measure/statistics.ts';
import type { ClockEdge } from '../../../model/video.ts';
import { edgeTicks } from '../edge-ticks.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import { ZONE_BINS } from '../timing/bins.ts';
import { FEWEST_EDGES } from '../timing/numbered-edges.ts';
import { type Guide, MOST_CLOCKS_PER_SAMPLE, type Recovery } from '../wire-format.ts';
import { LOST_CYCLES } from './folding-latch.ts';
import { type Fit, fitGuide, PhasedSamples } from './phased-samples.ts';
import {
  changeBinOf,
  findZones,
  type FoundZones,
  isFound,
  lagsWithinField,
} from './stable-zones.ts';

/** The line marks' own jitter may spread them by this share of a clock. */
const MARK_JITTER = 0.15;
/** A clock that is stated or typical names a rate within this share. */
const NAMED_WITHIN = 0.01;
/** An alias that rests for so many of its cycles has stopped; a few may fall between samples. */
const PATIENCE_CYCLES = 8;
/** At two samples a cycle, an alias cannot be told from its mirror image. */
const FASTEST_ALIAS = 0.497;
const SAMPLES_LOOKED_AT = 1 << 18;

/** A rate that the alias and the lines both allow. */
interface Candidate {
  readonly guide: Guide;
  readonly clocksPerTick: number;
  readonly lineClocks: number;
}

export interface TrueClock {
  readonly periodTicks: number;
  /** The mean distance in ticks from the pins' changes to each edge; null where none shows. */
  readonly clearance: Readonly<Record<ClockEdge, number>> | null;
  readonly recoveryFor: (edge: ClockEdge) => Recovery;
}

/**
 * Or else the periods, in ticks, of the rates that fit alike: none where the phase cannot be fitted.
 * @param namedTicks the periods of the clocks that the user or the panel names, the likeliest first
 */
export function findTrueClock(
  whole: TransitionBlock,
  lines: Chain,
  pins: number,
  namedTicks: readonly number[],
): TrueClock | number[] {
  const [fromTick, toTick] = [lines.ticks[0], lines.ticks[lines.ticks.length - 1]];
  const block = between(whole, fromTick, toTick + 1);
  const alias = aliasOf(block);
  const fit = alias && fitGuide(block, alias);
  if (!alias || !fit || fit.endTick < toTick || fit.phase.error > LOST_CYCLES) return [];

  const candidates = candidatesOf(alias, fit, lines);
  const zonesOf = ({ guide, clocksPerTick, lineClocks }: Candidate): FoundZones => {
    const samples = new PhasedSamples(guide, clocksPerTick, SAMPLES_LOOKED_AT);
    samples.add(block, fit, fromTick);
    return findZones(samples, lagsWithinField(samples, lineClocks), pins & (DATA_PINS | SYNC_PINS));
  };
  const named = namedTicks.flatMap((ticks) =>
    candidates.filter(({ clocksPerTick }) => Math.abs(clocksPerTick * ticks - 1) < NAMED_WITHIN),
  );
  const slowest = candidates.at(0);
  // Lanes that never change within one of its clocks leave no room for a faster one.
  const isBorneOut = (own: Candidate): boolean =>
    own.clocksPerTick < 1 &&
    zonesOf(own).some((zone, bit) => isFound(zone) && zone.within === 0 && DATA_PINS & (1 << bit));
  const chosen =
    named.at(0) ?? (slowest && (candidates.length === 1 || isBorneOut(slowest)) ? slowest : null);
  if (!chosen) return candidates.map(({ clocksPerTick }) => 1 / clocksPerTick);

  const { guide, clocksPerTick, lineClocks } = chosen;
  const isMirrored = guide.scale < 0;
  return {
    periodTicks: 1 / clocksPerTick,
    clearance: clearanceOf(zonesOf(chosen), isMirrored, 1 / clocksPerTick),
    recoveryFor: (edge) => ({
      fromTick,
      lineClocks,
      hasRivals: candidates.length > 1 && !isBorneOut(chosen),
      guide: { ...guide, level: (edge === 'rising') === isMirrored ? 0 : 1 },
    }),
  };
}

function aliasOf(block: TransitionBlock): Guide | null {
  const { usual, periods } = cadenceOf([...edgeTicks(block, PIN.dclk, 1)]);
  if (periods.length < FEWEST_EDGES) return null;
  // Near two samples a cycle, a pulse can fall between two of them.
  const cycles = periods.map((ticks) =>
    usual === 2 ? ticks >> 1 : Math.max(1, Math.round(ticks / (usual + 0.5))),
  );
  const cyclesPerTick = sum(cycles) / sum(periods);
  if (cyclesPerTick > FASTEST_ALIAS) return null;
  const patienceTicks = PATIENCE_CYCLES / cyclesPerTick;
  return {
    pin: PIN.dclk,
    level: 1,
    cyclesPerTick,
    windowTicks: 1,
    patienceTicks,
    turns: 0,
    scale: 1,
    offset: 0,
  };
}

/** Slowest first. At the true rate, every line's mark comes within the same one sample of its line. */
function candidatesOf(alias: Guide, { phase }: Fit, { ticks, turns: lines }: Chain): Candidate[] {
  const { cyclesPerTick } = phase;
  const seen = ticks.map((tick) => phase.at(tick));
  return upTo(MOST_CLOCKS_PER_SAMPLE + 1).flatMap((turns) =>
    [-1, 1].flatMap((scale) => {
      const clocksPerTick = turns + scale * cyclesPerTick;
      if (clocksPerTick <= 0 || clocksPerTick > MOST_CLOCKS_PER_SAMPLE) return [];
      const clocks = ticks.map(
        (tick, n) => turns * (tick - ticks[0]) + scale * (seen[n] - seen[0]),
      );
      const lineClocks = Math.round(clocks[clocks.length - 1] / lines[lines.length - 1]);
      const offsets = clocks.map((clock, n) => clock - lineClocks * lines[n]).sort((a, b) => a - b);
      const spread = offsets[offsets.length - 1] - offsets[0];
      if (spread > clocksPerTick + MARK_JITTER + 2 * phase.error) return [];
      return [{ guide: { ...alias, cyclesPerTick, turns, scale }, clocksPerTick, lineClocks }];
    }),
  );
}

/** The alias rises with the clock, or as the clock falls if it is mirrored. The duty is taken as even. */
function clearanceOf(
  zones: FoundZones,
  isMirrored: boolean,
  periodTicks: number,
): TrueClock['clearance'] {
  const found = zones.filter(isFound);
  if (found.length === 0) return null;
  const distances = found.map(
    (zone) => Math.min(changeBinOf(zone), ZONE_BINS - changeBinOf(zone)) / ZONE_BINS,
  );
  const own = sum(distances) / found.length;
  const [rising, falling] = (isMirrored ? [0.5 - own, own] : [own, 0.5 - own]).map(
    (share) => share * periodTicks,
  );
  return { rising, falling };
}
