/** Turns the rate and the threshold that are wanted into ones that the device really has. */
import { InputError } from '../input-error.ts';
import { rateOf } from '../quantities.ts';
import type { Abilities } from './devices.ts';

/** Drivers that list rates which pass a short trial, but which they cannot keep up. */
const SUSTAINED_HZ = new Map([
  // It streams over USB 2 with no memory of its own.
  ['fx2lafw', 24e6],
  // It computes every sample; this is its own default.
  ['demo', 200e3],
]);
/** No number of channels slows an analyzer by more than this. */
const MOST_SLOWDOWN = 10;

/**
 * Only a listed rate can be trusted: kingst-la2016 takes and reports any, but runs at a whole
 * fraction of its clock.
 */
export function nearestRate(abilities: Abilities | null, wantedHz: number): number {
  return nearest(listedRates(abilities), (hz) => Math.log(hz / wantedHz)) ?? wantedHz;
}

/**
 * The rates to try where the user gave none, since a driver's own default is often its slowest:
 * the lowest that reaches `aimHz`, and then slower ones, which a device may need for many channels.
 * Empty if the device does not say which it has.
 */
export function ratesToTry(driver: string, abilities: Abilities | null, aimHz: number): number[] {
  const mostHz = SUSTAINED_HZ.get(driver.split(':')[0]) ?? Infinity;
  const range = /^(.*) - (.*) in steps/.exec(abilities?.sampleRates.at(0) ?? '');
  if (range) return [Math.min(aimHz, mostHz, rateOf(range[2]) ?? Infinity)];
  const rates = listedRates(abilities)
    .filter((hz) => hz <= mostHz)
    .sort((a, b) => b - a);
  const best = rates.findLast((hz) => hz >= aimHz) ?? rates[0];
  return rates.filter((hz) => hz <= best && hz >= best / MOST_SLOWDOWN);
}

export interface Threshold {
  /** For `-c`. */
  readonly option: string;
  /** The highest low and the lowest high. On most devices they are one voltage. */
  readonly volts: readonly [number, number];
}

export function nearestThreshold(
  driver: string,
  abilities: Abilities | null,
  volts: number,
): Threshold {
  if (abilities?.thresholds === null) {
    throw new InputError(
      `${driver} has no threshold that sigrok can set.`,
      'Leave out --threshold. If the board’s I/O voltage is too low for the analyzer, put a level shifter between them.',
    );
  }
  const [low, high] = nearest(abilities?.thresholds ?? [], ([a, b]) => (a + b) / 2 - volts) ?? [
    volts,
    volts,
  ];
  return { option: `voltage_threshold=${low}-${high}`, volts: [low, high] };
}

export function listedRates(abilities: Abilities | null): number[] {
  return (abilities?.sampleRates ?? []).flatMap((text) => rateOf(text) ?? []);
}

function nearest<Item>(items: readonly Item[], offsetOf: (item: Item) => number): Item | undefined {
  return items.toSorted((a, b) => Math.abs(offsetOf(a)) - Math.abs(offsetOf(b))).at(0);
}
