/** Holds the times of the serial or 8080 bus and of the reset pin against the panel's limits. */
import { PARALLEL_BUS, PARALLEL_LANES } from '../../buses/parallel/layout.ts';
import type { Role, Wiring } from '../../buses/roles.ts';
import { DUTY_PARTS, type StrobeTiming } from '../../buses/strobe/timing.ts';
import type { Transaction } from '../../control/command-log.ts';
import type { SerialMeasurements } from '../../control/control-port.ts';
import { formatCount, type Unit } from '../../measure/quantities.ts';
import { Tally } from '../../measure/tally.ts';
import { statusOf } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../../panels/parameters.ts';
import { fasterRate } from '../advice.ts';
import { type Analyzer, resolutionNs, untimedReason, withinOneChannel } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { citing, judge, skipLimit } from '../judge.ts';
import { pinsNamed } from '../phrases.ts';
import { placesOf } from '../places.ts';
import { type Reading, timeReadings } from '../readings.ts';
import { blamedSides, type Side, sideReadings, SIDES, type TimedPin } from '../setup-hold.ts';
import { type Measure, orElse, Spec } from '../spec.ts';

type Readings = (unit: Unit) => Reading[];

/** The parameter of each interval, on the serial bus and on the 8080 bus. */
const PARAMETER_OF = {
  scl: {
    data: { setup: 'spi.sda_setup', hold: 'spi.sda_hold' },
    dc: { setup: 'spi.dc_setup', hold: 'spi.dc_hold' },
    cs: { setup: 'spi.cs_setup', hold: 'spi.cs_hold', high: 'spi.cs_high' },
    strobe: {
      high: 'spi.scl_high',
      low: 'spi.scl_low',
      period: 'spi.scl_period',
      readPeriod: 'spi.read_period',
    },
  },
  wr: {
    data: { setup: 'wr.data_setup', hold: 'wr.data_hold' },
    dc: { setup: 'wr.dc_setup', hold: 'wr.dc_hold' },
    cs: { setup: 'wr.cs_setup', hold: 'wr.cs_hold' },
    strobe: { high: 'wr.high', low: 'wr.low', period: 'wr.cycle' },
  },
} as const;

/** The other intervals begin and end on one pin. */
const BETWEEN_PINS = /_(setup|hold|to_vsync)$/;

export function checkSerialTiming(
  { timing, transactions, commands }: SerialMeasurements,
  wiring: Wiring,
  vsyncTicks: readonly number[],
  given: Spec,
): Finding[] {
  const spec = new Spec(given.panel, { ...given.context, bus: commands?.port.bus }, given.analyzer);
  const strobe = 'wr' in wiring ? 'wr' : 'scl';
  const names = PARAMETER_OF[strobe];
  const absenceOf = (pin: Role, otherwise = 'the capture does not show it'): string => {
    const missing = ([pin, strobe] as const).find((role) => wiring[role] === undefined);
    if (missing) return `${missing.toUpperCase()} is not probed`;
    return transactions.length === 0 ? 'the capture has no transfer' : otherwise;
  };
  const timed = (parameter: Parameter, pin: Role, tally: Tally, otherwise?: string): Finding[] => {
    const analyzer = BETWEEN_PINS.test(parameter) ? spec.analyzer : withinOneChannel(spec.analyzer);
    const readings: Readings = (unit) => timeReadings(tally, unit, pin, analyzer);
    return checkTimes(parameter, readings, absenceOf(pin, otherwise), spec);
  };
  const each = (group: 'cs' | 'strobe', pin: Role): Finding[] =>
    Object.entries<Parameter>(names[group]).flatMap(([name, parameter]) =>
      timed(parameter, pin, (timing[group] as Record<string, Tally>)[name]),
    );
  const sides = (group: 'data' | 'dc', role: string, probe: Role): Finding[] =>
    SIDES.flatMap((side) =>
      checkSide(names[group][side], side, { ...timing[group], role }, absenceOf(probe), spec),
    );
  const data =
    strobe === 'wr'
      ? sides('data', 'data', 'd0').map((one) => withLanes(one, timing, spec))
      : sides('data', 'sda', 'sda');
  const shared = [
    ...data,
    ...(commands && commands.port.bus !== '3-line' ? sides('dc', 'dc', 'dc') : []),
    ...each('cs', 'cs'),
    ...each('strobe', strobe),
  ];
  if (commands) return shared;
  return [
    ...shared,
    ...checkTimes('spi.scl_duty', () => dutyReadings(timing.duty, spec), absenceOf('scl'), spec),
    ...timed(
      'spi.cs_to_vsync',
      'cs',
      untilVsync(transactions, vsyncTicks),
      'no VSYNC follows a write',
    ),
  ];
}

/** The lanes of an 8080 bus are timed as one, and named where they fall short. */
function withLanes(
  finding: Finding,
  { data, dataPins }: StrobeTiming,
  { analyzer }: Spec,
): Finding {
  const { row, status } = finding;
  if (!row || status === 'pass' || status === 'skipped') return { ...finding, signals: [] };
  const side = row.parameter.endsWith('setup') ? 'setup' : 'hold';
  const readings = timeReadings(data[side], row.unit, null, analyzer);
  const short = data[side].buckets().filter((_, at) => statusOf(readings[at], row) === status);
  const pins =
    short.reduce((all, { value }) => all | (dataPins[side].get(value) ?? 0), 0) ||
    (dataPins.hold.get(0) ?? 0);
  const signals = PARALLEL_LANES.filter((lane) => PARALLEL_BUS[lane] & pins);
  const places = finding.places.map((place) => ({ ...place, signal: signals.at(0) ?? null }));
  return {
    ...finding,
    signals,
    places,
    message: `${finding.message} It is on ${pinsNamed(signals)}.`,
  };
}

export function checkResetPulses({ resetPulses }: SerialMeasurements, spec: Spec): Finding[] {
  const readings: Readings = (unit) =>
    resetPulses ? timeReadings(resetPulses, unit, 'reset', withinOneChannel(spec.analyzer)) : [];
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
function checkSide(
  parameter: Parameter,
  side: Side,
  pin: TimedPin,
  absence: string,
  spec: Spec,
): Finding[] {
  const { analyzer } = spec;
  const isExact = analyzer.timeBase.kind === 'exact';
  const isOnEdge = pin.hold.countOf(0) > 0 && !untimedReason(analyzer);
  // A panel needs the bit before the edge, so setup answers for it unless only hold is in question.
  if (!isOnEdge || (!isExact && side === (blamedSides(pin, analyzer).at(0) ?? 'setup'))) {
    const all: Readings = (unit) => Object.values(sideReadings(pin, side, unit, analyzer)).flat();
    return checkTimes(parameter, all, absence, spec);
  }
  const undelayed = `${pin.role.toUpperCase()} changes at the very time of the edge, as in a simulation without delays`;
  return spec.limits(parameter).flatMap((limit) => {
    const { onEdge, apart } = sideReadings(pin, side, limit.unit, analyzer);
    const checks = judge(limit, apart, analyzer);
    if (checks.some(({ status }) => status !== 'pass')) return checks;
    return isExact ? skipLimit(limit, undelayed) : unknownSide(limit, onEdge, analyzer);
  });
}

function unknownSide(limit: Limit, readings: readonly Reading[], analyzer: Analyzer): Finding {
  const [{ count, signal }] = readings;
  const [pin, strobe] = [signal ?? 'sda', limit.parameter.startsWith('wr.') ? 'WR' : 'SCL'];
  return makeFinding({
    ...citing(limit),
    status: 'inconclusive',
    message: `${pin.toUpperCase()} changes in the sample in which ${strobe} rises (${formatCount(count, 'time')}), so it may be ${PARAMETERS[limit.parameter].title} that falls short.`,
    signals: [pin],
    count,
    places: placesOf(readings, analyzer),
    advice: [
      `Change ${pin.toUpperCase()} on the falling edge of ${strobe}${pin === 'sda' ? ' (SPI mode 0 or 3)' : ''}.`,
      { kind: 'capture', needs: 'side', rateHz: fasterRate(analyzer) },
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
