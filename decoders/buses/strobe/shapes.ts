/** Turns what the burst kernel says of some cycles into intervals. Its sources say how it does. */
import { STROBE_PIN as PIN } from './pins.ts';
import type { StrobeTimes } from './timing.ts';

const CODE = { rise: 0x80, fall: 0x40, data: 0x20, ticks: 0x1f };
const SHAPE_SAMPLES = 32;

export interface Cycles {
  /** Of each transition after the rise ahead of them. */
  readonly codes: ArrayLike<number>;
  /** The pins that change with a code. */
  pinsAt(index: number): number;
}

/** A code for each sample of a shape of samples, given its two halves. */
export function cyclesOfSamples(clock: number, data: number, dataPin: number): Cycles {
  const codes: number[] = [];
  const withRise = clock | (1 << (SHAPE_SAMPLES - 1));
  for (let at = SHAPE_SAMPLES - Math.clz32(clock & -clock); at < SHAPE_SAMPLES; at++) {
    const changes = (levels: number): boolean =>
      (((levels >> at) ^ (levels >> (at - 1))) & 1) === 1;
    const edge = !changes(withRise) ? 0 : (withRise >> at) & 1 ? CODE.rise : CODE.fall;
    codes.push(edge | (changes(data) ? CODE.data : 0) | 1);
  }
  return { codes, pinsAt: (at) => dataPin | (codes[at] & CODE.fall ? PIN.strobe : 0) };
}

/** They follow a rise at `start`, and came so many times. */
export function timeCycles(times: StrobeTimes, cycles: Cycles, start: number, count: number): void {
  const { codes } = cycles;
  let [tick, rise, fall, change, changed] = [start, start, NaN, NaN, 0];
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    tick += code & CODE.ticks;
    if (code & CODE.data) {
      changed = cycles.pinsAt(at);
      if (!(change > rise)) times.dataHold.addOn(changed, rise, tick, count);
      change = tick;
    }
    if (code & CODE.fall) times.high.add(rise, (fall = tick), count);
    if (!(code & CODE.rise)) continue;
    times.low.add(fall, tick, count);
    times.period.add(rise, tick, count);
    if (change > rise) times.dataSetup.addOn(changed, change, tick, count);
    rise = tick;
  }
}
