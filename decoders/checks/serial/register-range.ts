/** Finds fields whose value is illegal in the mode that the panel goes on to run in. */
import type { RegisterLog, Transaction } from '../../control/command-log.ts';
import { type RegisterState, stateAt } from '../../model/timeline.ts';
import { ANY_VIDEO } from '../../panels/limits.ts';
import { isInRange, meaningOf } from '../../panels/meanings.ts';
import type { Panel } from '../../panels/panel.ts';
import type { BitField, Meaning, Register, SerialPort } from '../../panels/serial-port.ts';
import { programmedPoint, settingOf } from '../../panels/settings.ts';
import { packFields } from '../../panels/word.ts';
import type { Analyzer } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { placesAt } from '../places.ts';
import { checkModeTables } from './mode-tables.ts';

const RANGE = { id: 'reg.range', title: 'Register values' };

interface Breach {
  readonly register: Register;
  readonly field: BitField;
  readonly value: number;
  readonly meaning: Meaning;
  readonly state: RegisterState;
}

/**
 * Firmware passes through odd states as it sets one register after another. So only the last state
 * is judged, and those that a VSYNC puts into force on a running panel. One check for each field.
 */
export function checkRanges(
  panel: Panel,
  writes: readonly Transaction[],
  { timeline, written }: RegisterLog,
  vsyncTicks: readonly number[],
  analyzer: Analyzer,
): Finding[] {
  const port = panel.serial;
  if (!port || written.size + writes.length === 0) return [];
  const running = [...new Set(vsyncTicks.map((tick) => stateAt(timeline, tick)))].filter(
    (state) => (settingOf(panel, 'power', state, ANY_VIDEO)?.value ?? 'on') === 'on',
  );
  const breaches = new Map<BitField, Breach>();
  for (const state of [...running, stateAt(timeline, Infinity)]) {
    for (const breach of breachesIn(panel, port, state)) breaches.set(breach.field, breach);
  }
  // With video, the wire's own porches are held against the tables.
  const forbidden =
    vsyncTicks.length > 0
      ? []
      : checkModeTables(panel, stateAt(timeline, Infinity), [...breaches.keys()], RANGE);
  if (breaches.size + forbidden.length === 0) {
    return [
      makeFinding({
        ...RANGE,
        status: 'pass',
        message: 'Every value written is within its range.',
      }),
    ];
  }
  const described = [...breaches.values()].map((breach) =>
    describe(panel, port, breach, writes, analyzer),
  );
  return [...described, ...forbidden];
}

function breachesIn(panel: Panel, port: SerialPort, state: RegisterState): Breach[] {
  const point = programmedPoint(panel, state);
  return port.registers.flatMap((register) =>
    register.fields.flatMap((field) => {
      const { value, doubtful } = state.fields[field.name];
      const meaning = meaningOf(field, point);
      if (value === null || doubtful || isInRange(meaning, value)) return [];
      return { register, field, value, meaning, state };
    }),
  );
}

function describe(
  panel: Panel,
  port: SerialPort,
  breach: Breach,
  writes: readonly Transaction[],
  analyzer: Analyzer,
): Finding {
  const { register, field, value, meaning, state } = breach;
  const { min, max, when, assumption } = meaning;
  const nearest = Math.min(max, Math.max(min, value));
  const data = packFields(register, (other) =>
    other === field ? nearest : (state.fields[other.name].value ?? 0),
  );
  const circumstances = [
    ...(when.modes ? [`in ${when.modes.join(' or ')}`] : []),
    ...(when.standard ? [`in ${when.standard.toUpperCase()}`] : []),
    ...when.fields.map(({ field: name }) => `with ${name} = ${state.fields[name].value ?? '?'}`),
  ];
  const allowed = [
    ...circumstances,
    min === max ? `it should be ${min}` : `the range is ${min} to ${max}`,
  ].join(' ');
  const caveat =
    assumption ??
    (restsOnDefault(panel, breach)
      ? 'That rests on a power-on default, not on a write that was seen.'
      : null);
  const culprits = writes.filter(
    ({ command: { fields } }) =>
      Object.hasOwn(fields, field.name) && fields[field.name].value === value,
  );
  return makeFinding({
    ...RANGE,
    status: caveat === null ? 'fail' : 'warn',
    message: `${field.name} is ${value}; ${allowed}.${caveat === null ? '' : ` ${caveat}`}`,
    headline: `${field.name} is set outside its range`,
    count: Math.max(1, culprits.length),
    symbol: field.name,
    source: register.source,
    limit: { min, typ: null, max, assumed: assumption !== null },
    worst: { value, low: value, high: value },
    margin: -Math.abs(value - nearest),
    places: placesAt(culprits, analyzer, 'sda'),
    advice: [
      {
        kind: 'legal-value',
        name: field.name,
        writes: [{ layout: port.word, register, data: data ?? 0 }],
      },
    ],
  });
}

function restsOnDefault(panel: Panel, { field: own, meaning: { when }, state }: Breach): boolean {
  const bases = [
    state.fields[own.name].basis,
    ...when.fields.map(({ field }) => state.fields[field].basis),
    when.modes && settingOf(panel, 'modes', state, ANY_VIDEO)?.basis,
    when.standard && settingOf(panel, 'standard', state, ANY_VIDEO)?.basis,
  ];
  return bases.includes('default');
}
