/** Holds the times of the serial pins and the reset pin against the panel's limits. */
import type { Role, Wiring } from '../../buses/roles.ts';
import { DUTY_PARTS, SerialTiming } from '../../buses/serial/serial-timer.ts';
import type { Transaction } from '../../control/command-log.ts';
import type { SerialMeasurements } from '../../control/register-port.ts';
import { formatCount, formatSampleRate, type Unit } from '../../measure/quantities.ts';
import { Tally } from '../../measure/tally.ts';
import type { Limit } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import { fasterRate } from '../advice.ts';
import { type Analyzer, resolutionNs, untimedReason } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { citing, judge, placesOf } from '../judge.ts';
import { type Reading, timeReadings } from '../readings.ts';
import { blamedSides, type Side, sideReadings, SIDES } from '../setup-hold.ts';
import { type Measure, orElse, Spec } from '../spec.ts';

type Readings = (unit: Unit) => Reading[];

export function checkSerialTiming(
  { timing, transactions }: SerialMeasurements,
  wiring: Wiring,
  vsyncTicks: readonly number[],
  spec: Spec,
): Finding[] {
  const absenceOf = (pin: Role, otherwise = 'the capture does not show it'): string => {
    const missing = [pin, 'scl' as const].find((role) => wiring[role] === undefined);
    if (missing) return `${missing.toUpperCase()} is not probed`;
    return transactions.length === 0 ? 'the capture has no transfer' : otherwise;
  };
  const timed = (parameter: Parameter, pin: Role, tally: Tally, otherwise?: string): Finding[] => {
    const readings: Readings = (unit) => timeReadings(tally, unit, pin, spec.analyzer);
    return checkTimes(parameter, readings, absenceOf(pin, otherwise), spec);
  };
  const toVsync = untilVsync(transactions, vsyncTicks);
  return [
    ...SIDES.flatMap((side) => checkSda(side, timing, absenceOf('sda'), spec)),
    ...(['cs', 'scl'] as const).flatMap((pin) =>
      Object.entries(timing[pin]).flatMap(([name, tally]) =>
        timed(`spi.${pin}_${name}` as Parameter, pin, tally),
      ),
    ),
    ...checkTimes('spi.scl_duty', () => dutyReadings(timing.duty, spec), absenceOf('scl'), spec),
    ...timed('spi.cs_to_vsync', 'cs', toVsync, 'no VSYNC follows a write'),
  ];
}

export function checkResetPulses({ resetPulses }: SerialMeasurements, spec: Spec): Finding[] {
  const readings: Readings = (unit) =>
    resetPulses ? timeReadings(resetPulses, unit, 'reset', spec.analyzer) : [];
  const absence = resetPulses ? 'the capture has no whole pulse' : 'the reset pin is not probed';
  return checkTimes('power.reset', readings, absence, spec);
}

/** With no limit it shows the shortest time, in the first unit that keeps the number small. */
function checkTimes(
  parameter: Parameter,
  readings: Readings,
  absence: string,
  spec: Spec,
): Finding[] {
  const measure: Measure = (unit) =>
    untimedReason(spec.analyzer) ?? orElse(readings(unit), absence);
  const { units } = PARAMETERS[parameter];
  const unit = units.find((one) => readings(one).some(({ value }) => value < 1000)) ?? units.at(-1);
  return spec.judgeOrShow(parameter, measure, unit === '%' ? 'usual' : 'least', unit);
}

/** A change in the sample of the edge keeps a side that it does not count against from passing. */
function checkSda(side: Side, { sda }: SerialTiming, absence: string, spec: Spec): Finding[] {
  const { analyzer } = spec;
  const [parameter, pin] = [`spi.sda_${side}` as const, { ...sda, role: 'sda' }];
  const isOnEdge = pin.hold.countOf(0) > 0 && !untimedReason(analyzer);
  if (isOnEdge && analyzer.timeBase.kind === 'exact') {
    const reason = 'SDA changes at the very time of the edge, as in a simulation without delays';
    return spec.judge(parameter, () => reason);
  }
  // A panel needs the bit before the edge, so setup answers for it unless only hold is in question.
  if (!isOnEdge || side === (blamedSides(pin, analyzer).at(0) ?? 'setup')) {
    const all: Readings = (unit) => Object.values(sideReadings(pin, side, unit, analyzer)).flat();
    return checkTimes(parameter, all, absence, spec);
  }
  return spec.limits(parameter).flatMap((limit) => {
    const { onEdge, apart } = sideReadings(pin, side, limit.unit, analyzer);
    const checks = judge(limit, apart, analyzer);
    const isClear = checks.every(({ status }) => status === 'pass');
    return isClear ? unknownSide(limit, onEdge, analyzer) : checks;
  });
}

function unknownSide(limit: Limit, readings: readonly Reading[], analyzer: Analyzer): Finding {
  const [{ count }] = readings;
  return makeFinding({
    ...citing(limit),
    status: 'inconclusive',
    message: `SDA changes in the sample in which SCL rises (${formatCount(count, 'time')}), so it may be ${PARAMETERS[limit.parameter].title} that falls short.`,
    signals: ['sda'],
    count,
    places: placesOf(readings, analyzer),
    advice: [
      'Change SDA on the falling edge of SCL (SPI mode 0 or 3).',
      `Capture at ${formatSampleRate(fasterRate(analyzer) ?? 0)} or more to see on which side it changes.`,
    ],
  });
}

/** A tally's slack here is one tick's share of the period. */
function dutyReadings(duty: Tally, { analyzer }: Spec): Reading[] {
  const percent = (parts: number): number => (parts * 100) / DUTY_PARTS;
  const signal = 'scl';
  return duty.buckets().map(({ value, slack, count, ticks }) => {
    const doubt = resolutionNs(analyzer) > 0 ? slack : 0;
    const [low, high] = [percent(value - doubt), percent(value + doubt)];
    const period = Math.round(DUTY_PARTS / slack);
    const spans = ticks.map((end) => ({ tick: Math.max(0, end - period), endTick: end, signal }));
    return { value: percent(value), low, high, count, signal, spans };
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
