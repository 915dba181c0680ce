/** Holds the times of the serial pins and the reset pin against the panel's limits. */
import type { Wiring } from '../../buses/roles.ts';
import { DUTY_PARTS, type SerialTimer } from '../../buses/serial/serial-timer.ts';
import type { Transaction } from '../../control/command-log.ts';
import { formatCount, type Unit } from '../../measure/quantities.ts';
import { Tally } from '../../measure/tally.ts';
import { ANY_VIDEO, limitsFor } from '../../panels/limits.ts';
import type { Limit, Panel } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import type { Check } from '../../report/report.ts';
import { type Acquisition, resolutionNs, untimedReason } from '../acquisition.ts';
import { usualRateAbove } from '../advice.ts';
import { makeCheck } from '../check.ts';
import { citing, judge, placesOf, showUnjudged, skipLimit } from '../judge.ts';
import { type Reading, timeReadings } from '../readings.ts';
import { serialRemedy } from './advice.ts';

interface SerialMeasures {
  readonly panel: Panel | null;
  readonly wiring: Wiring;
  readonly timer: SerialTimer;
  readonly transactions: readonly Transaction[];
  readonly vsyncTicks: readonly number[];
}

type SerialPin = 'cs' | 'scl' | 'sda';
type SdaSide = 'spi.sda_setup' | 'spi.sda_hold';

interface Quantity {
  readonly parameter: Parameter;
  readonly readings: (unit: Unit) => Reading[];
  /** Why there are no readings, if there are none. It continues "not checked: ". */
  readonly absence: string;
}

export function checkSerialTiming(measures: SerialMeasures, acquisition: Acquisition): Check[] {
  const { panel, wiring, timer, transactions, vsyncTicks } = measures;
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
  const interval = (parameter: keyof SerialTimer['intervals'], pin: SerialPin): Quantity =>
    timed(parameter, pin, timer.intervals[parameter]);

  const others: Quantity[] = [
    interval('spi.cs_setup', 'cs'),
    interval('spi.cs_hold', 'cs'),
    interval('spi.cs_high', 'cs'),
    interval('spi.scl_high', 'scl'),
    interval('spi.scl_low', 'scl'),
    interval('spi.scl_period', 'scl'),
    {
      parameter: 'spi.scl_duty',
      readings: () => dutyReadings(timer.duty, acquisition),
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
    ...checkSda(panel, interval('spi.sda_setup', 'sda'), timer, acquisition),
    ...checkSda(panel, interval('spi.sda_hold', 'sda'), timer, acquisition),
    ...others.flatMap((quantity) => checkQuantity(panel, quantity, acquisition)),
  ];
}

/** `pulses` is null where the pin is not probed. */
export function checkResetPulses(
  panel: Panel | null,
  pulses: Tally | null,
  acquisition: Acquisition,
): Check[] {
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
): Check[] {
  const limits = limitsOf(panel, parameter);
  const untimed = untimedReason(acquisition);
  if (limits.length === 0) return untimed ? [] : show(parameter, readings);
  return limits.flatMap((limit) => {
    const own = untimed ? [] : readings(limit.unit);
    if (own.length === 0) return skipLimit(limit, untimed ?? absence);
    return judge(limit, own, acquisition).map((check) => {
      const isBroken = check.status === 'fail' || check.status === 'warn';
      return isBroken ? { ...check, advice: [...check.advice, ...serialRemedy(limit)] } : check;
    });
  });
}

/** The shortest time, in the first unit that keeps the number small; or the usual duty. */
function show(parameter: Parameter, readings: Quantity['readings']): Check[] {
  const { units } = PARAMETERS[parameter];
  const unit =
    units.find((one) => readings(one).some(({ value }) => value < 1000)) ?? units[units.length - 1];
  return showUnjudged(parameter, unit, readings(unit), unit === '%' ? 'usual' : 'least');
}

/**
 * A change in the sample of the edge breaks setup or hold, but which is unknown. It is held against
 * the side that the other changes come closer to, and keeps the other side from passing.
 */
function checkSda(
  panel: Panel | null,
  quantity: Quantity,
  timer: SerialTimer,
  acquisition: Acquisition,
): Check[] {
  const { onTheEdge, intervals } = timer;
  if (onTheEdge.count === 0 || untimedReason(acquisition))
    return checkQuantity(panel, quantity, acquisition);
  if (acquisition.timeBase.kind === 'exact') {
    const absence = 'SDA changes at the very time of the edge, as in a simulation without delays';
    return checkQuantity(panel, { ...quantity, readings: () => [], absence }, acquisition);
  }
  const nearest = (side: SdaSide): number => intervals[side].min ?? Infinity;
  const blamed: SdaSide =
    nearest('spi.sda_hold') <= 1 && nearest('spi.sda_setup') > 1 ? 'spi.sda_hold' : 'spi.sda_setup';
  const onEdge = (unit: Unit): Reading[] => timeReadings(onTheEdge, unit, 'sda', acquisition);
  if (quantity.parameter === blamed) {
    const readings = (unit: Unit): Reading[] => [...onEdge(unit), ...quantity.readings(unit)];
    return checkQuantity(panel, { ...quantity, readings }, acquisition);
  }
  return limitsOf(panel, quantity.parameter).flatMap((limit) => {
    const checks = judge(limit, quantity.readings(limit.unit), acquisition);
    return checks.some(({ status }) => status !== 'pass')
      ? checks
      : unknownSide(limit, onEdge(limit.unit), acquisition);
  });
}

function unknownSide(limit: Limit, readings: readonly Reading[], acquisition: Acquisition): Check {
  const [{ count }] = readings;
  return makeCheck({
    ...citing(limit),
    status: 'inconclusive',
    message: `SDA changes in the sample in which SCL rises (${formatCount(count, 'time')}), so it may be ${PARAMETERS[limit.parameter].title} that falls short.`,
    signals: ['sda'],
    count,
    places: placesOf(readings, acquisition),
    advice: [
      'Change SDA on the falling edge of SCL (SPI mode 0 or 3).',
      `Capture at ${usualRateAbove(4e9 / resolutionNs(acquisition))} or more to see on which side it changes.`,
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
