/** Holds the times of the serial pins and the reset pin against the panel's limits. */
import type { Wiring } from '../../buses/roles.ts';
import { DUTY_PARTS, SerialTiming } from '../../buses/serial/serial-timer.ts';
import type { Transaction } from '../../control/command-log.ts';
import { formatCount, formatSampleRate, type Unit } from '../../measure/quantities.ts';
import { Tally } from '../../measure/tally.ts';
import { ANY_VIDEO, limitsFor } from '../../panels/limits.ts';
import type { Limit, Panel } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import { type Acquisition, resolutionNs, untimedReason } from '../acquisition.ts';
import { fasterRate } from '../advice.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { citing, judge, placesOf, showUnjudged, skipLimit } from '../judge.ts';
import { type Reading, timeReadings } from '../readings.ts';
import { blamedSides, type Side, sideReadings, SIDES, type TimedPin } from '../setup-hold.ts';

interface SerialMeasures {
  readonly panel: Panel | null;
  readonly wiring: Wiring;
  readonly timing: SerialTiming;
  readonly transactions: readonly Transaction[];
  readonly vsyncTicks: readonly number[];
}

type SerialPin = 'cs' | 'scl' | 'sda';

interface Quantity {
  readonly parameter: Parameter;
  readonly readings: (unit: Unit) => Reading[];
  /** Why there are no readings, if there are none. It continues "not checked: ". */
  readonly absence: string;
}

export function checkSerialTiming(measures: SerialMeasures, acquisition: Acquisition): Finding[] {
  const { panel, wiring, timing, transactions, vsyncTicks } = measures;
  const absenceOf = (pin: SerialPin, otherwise = 'the capture does not show it'): string => {
    const missing = [pin, 'scl' as const].find((role) => wiring[role] === undefined);
    if (missing) return `${missing.toUpperCase()} is not probed`;
    return transactions.length === 0 ? 'the capture has no transfer' : otherwise;
  };
  const timed = (
    parameter: Parameter,
    pin: SerialPin,
    tally: Tally,
    otherwise?: string,
  ): Quantity => ({
    parameter,
    readings: (unit) => timeReadings(tally, unit, pin, acquisition),
    absence: absenceOf(pin, otherwise),
  });
  const interval = (parameter: keyof SerialTiming['intervals'], pin: SerialPin): Quantity =>
    timed(parameter, pin, timing.intervals[parameter]);

  const others: Quantity[] = [
    interval('spi.cs_setup', 'cs'),
    interval('spi.cs_hold', 'cs'),
    interval('spi.cs_high', 'cs'),
    interval('spi.scl_high', 'scl'),
    interval('spi.scl_low', 'scl'),
    interval('spi.scl_period', 'scl'),
    {
      parameter: 'spi.scl_duty',
      readings: () => dutyReadings(timing.duty, acquisition),
      absence: absenceOf('scl'),
    },
    timed(
      'spi.cs_to_vsync',
      'cs',
      untilVsync(transactions, vsyncTicks),
      'no VSYNC follows a write',
    ),
  ];
  return [
    ...SIDES.flatMap((side) =>
      checkSda(panel, side, { ...timing.sda, role: 'sda' }, absenceOf('sda'), acquisition),
    ),
    ...others.flatMap((quantity) => checkQuantity(panel, quantity, acquisition)),
  ];
}

/** `pulses` is null where the pin is not probed. */
export function checkResetPulses(
  panel: Panel | null,
  pulses: Tally | null,
  acquisition: Acquisition,
): Finding[] {
  const quantity: Quantity = {
    parameter: 'power.reset',
    readings: (unit) => (pulses ? timeReadings(pulses, unit, 'reset', acquisition) : []),
    absence: pulses ? 'the capture has no whole pulse' : 'the reset pin is not probed',
  };
  return checkQuantity(panel, quantity, acquisition);
}

function checkQuantity(
  panel: Panel | null,
  { parameter, readings, absence }: Quantity,
  acquisition: Acquisition,
): Finding[] {
  const limits = limitsOf(panel, parameter);
  const untimed = untimedReason(acquisition);
  if (limits.length === 0) return untimed ? [] : show(parameter, readings);
  return limits.flatMap((limit) => {
    const own = untimed ? [] : readings(limit.unit);
    return own.length > 0 ? judge(limit, own, acquisition) : skipLimit(limit, untimed ?? absence);
  });
}

/** The shortest time, in the first unit that keeps the number small; or the usual duty. */
function show(parameter: Parameter, readings: Quantity['readings']): Finding[] {
  const { units } = PARAMETERS[parameter];
  const unit =
    units.find((one) => readings(one).some(({ value }) => value < 1000)) ?? units[units.length - 1];
  return showUnjudged(parameter, unit, readings(unit), unit === '%' ? 'usual' : 'least');
}

/** A change in the sample of the edge keeps a side that it does not count against from passing. */
function checkSda(
  panel: Panel | null,
  side: Side,
  pin: TimedPin,
  absence: string,
  acquisition: Acquisition,
): Finding[] {
  const parameter = `spi.sda_${side}` as const;
  const isOnEdge = pin.hold.countOf(0) > 0 && !untimedReason(acquisition);
  if (isOnEdge && acquisition.timeBase.kind === 'exact') {
    const reason = 'SDA changes at the very time of the edge, as in a simulation without delays';
    return checkQuantity(panel, { parameter, readings: () => [], absence: reason }, acquisition);
  }
  // A panel needs the bit before the edge, so setup answers for it unless only hold is in question.
  if (!isOnEdge || side === (blamedSides(pin, acquisition).at(0) ?? 'setup')) {
    const readings = (unit: Unit): Reading[] =>
      Object.values(sideReadings(pin, side, unit, acquisition)).flat();
    return checkQuantity(panel, { parameter, readings, absence }, acquisition);
  }
  return limitsOf(panel, parameter).flatMap((limit) => {
    const { onEdge, apart } = sideReadings(pin, side, limit.unit, acquisition);
    const checks = judge(limit, apart, acquisition);
    return checks.some(({ status }) => status !== 'pass')
      ? checks
      : unknownSide(limit, onEdge, acquisition);
  });
}

function unknownSide(
  limit: Limit,
  readings: readonly Reading[],
  acquisition: Acquisition,
): Finding {
  const [{ count }] = readings;
  return makeFinding({
    ...citing(limit),
    status: 'inconclusive',
    message: `SDA changes in the sample in which SCL rises (${formatCount(count, 'time')}), so it may be ${PARAMETERS[limit.parameter].title} that falls short.`,
    signals: ['sda'],
    count,
    places: placesOf(readings, acquisition),
    advice: [
      'Change SDA on the falling edge of SCL (SPI mode 0 or 3).',
      `Capture at ${formatSampleRate(fasterRate(acquisition) ?? 0)} or more to see on which side it changes.`,
    ],
  });
}

function limitsOf(panel: Panel | null, parameter: Parameter): Limit[] {
  return panel ? limitsFor(panel, parameter, ANY_VIDEO) : [];
}

/** A tally's slack here is one tick's share of the period. */
function dutyReadings(duty: Tally, acquisition: Acquisition): Reading[] {
  const percent = (parts: number): number => (parts * 100) / DUTY_PARTS;
  return duty.buckets().map(({ value, slack, count, ticks }) => {
    const doubt = resolutionNs(acquisition) > 0 ? slack : 0;
    return {
      value: percent(value),
      low: percent(value - doubt),
      high: percent(value + doubt),
      count,
      signal: 'scl',
      spans: ticks.map((tick) => ({
        tick: Math.max(0, tick - Math.round(DUTY_PARTS / slack)),
        endTick: tick,
        signal: 'scl',
      })),
    };
  });
}

/** From the end of each accepted write to the next VSYNC. */
function untilVsync(transactions: readonly Transaction[], vsyncTicks: readonly number[]): Tally {
  const tally = new Tally();
  let next = 0;
  for (const { endTick, command } of transactions) {
    while (next < vsyncTicks.length && vsyncTicks[next] < endTick) next++;
    if (next === vsyncTicks.length) break;
    if (command.accepted && command.access !== 'read')
      tally.add(vsyncTicks[next] - endTick, endTick);
  }
  return tally;
}
