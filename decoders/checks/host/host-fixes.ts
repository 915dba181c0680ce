/** Turns what should change on the wire into what should change in the host's file. */
import { type Edit, editsFor } from '../../hosts/timing/edits.ts';
import {
  type AxisName,
  axisOf,
  type Flags,
  POLARITIES,
  type Timing,
} from '../../hosts/timing/timing.ts';
import { type AskedTiming, asTheHostCounts } from '../../hosts/timing/on-the-wire.ts';
import { nsPer } from '../../measure/quantities.ts';
import { isTypicalOnly } from '../../panels/limits.ts';
import type { Limit } from '../../panels/panel.ts';
import type { Finding } from '../finding.ts';
import type { Advice, BoardFix } from '../fix.ts';
import { corrected, meets } from './correction.ts';
import { partDeciding } from './measures.ts';

export interface FixCase {
  readonly asked: AskedTiming;
  /** What is on the wire, and what was asked wherever the capture does not show it. */
  readonly sent: Timing;
  /** The panel's rows for the mode, and its window as rows: all that a fix must not break. */
  readonly limits: readonly Limit[];
}

export const OPPOSITE = { high: 'low', low: 'high', rising: 'falling', falling: 'rising' } as const;

/** Each fix that the host's file can make is replaced by the edits that make it. */
export function inHostTerms(findings: readonly Finding[], given: FixCase): Finding[] {
  const fixes = findings.flatMap(({ advice }) => advice).filter(isBoardFix);
  const demanded = fixes.flatMap((fix) =>
    fix.kind === 'limit' && !isTypicalOnly(fix.limit) ? fix.limit : [],
  );
  const starts = fixes.flatMap((fix) => (fix.kind === 'start' ? (startRow(fix) ?? []) : []));
  const limits = [
    ...given.limits,
    ...starts,
    ...demanded.filter(({ parameter }) => parameter.endsWith('active')),
  ];
  const translate = (advice: Advice): Advice[] => {
    if (!isBoardFix(advice)) return [advice];
    const wanted = wantedBy(advice, { ...given, limits });
    const edits = wanted && editsToSend(wanted, given);
    if (edits?.length) return [{ kind: 'host', edits, insteadOf: advice }];
    const { clocksPerPixel: step, host } = given.asked;
    const isBetweenPixels =
      advice.kind === 'start' &&
      advice.setting === 'hStart' &&
      advice.to % stepOf(given.asked) !== 0;
    return isBetweenPixels
      ? [
          advice,
          `Set the host’s controller directly: ${host.file} counts pixels of ${step} clocks, so no porch there starts the line on clock ${advice.to}.`,
        ]
      : [advice];
  };
  return findings.map((finding) => ({ ...finding, advice: finding.advice.flatMap(translate) }));
}

/**
 * The edits after which the host would send `wanted`. Where the wire is not what the file asks, the
 * host is taken to stay off by as much.
 */
export function editsToSend(
  wanted: Timing,
  { asked, sent }: Omit<FixCase, 'limits'>,
): Edit[] | null {
  const { wire, host } = asked;
  const moved = (axis: AxisName): Timing[AxisName] =>
    axisOf((part) => wire[axis][part] + wanted[axis][part] - sent[axis][part]);
  const flags = POLARITIES.map((flag) => {
    const stated = wire[flag];
    return [
      flag,
      wanted[flag] === sent[flag] ? stated : stated === null ? wanted[flag] : OPPOSITE[stated],
    ];
  });
  const clockHz = wanted.clockHz === sent.clockHz ? wire.clockHz : wanted.clockHz;
  const timing = asTheHostCounts(asked, {
    ...wire,
    clockHz,
    h: moved('h'),
    v: moved('v'),
    ...(Object.fromEntries(flags) as Partial<Flags>),
  });
  return timing && editsFor(host, timing);
}

/** A row that holds a value exactly. */
export function exactly(parameter: Limit['parameter'], value: number, source = ''): Limit {
  const unit = parameter.startsWith('h.') ? 'clocks' : 'lines';
  return {
    parameter,
    unit,
    min: value,
    typ: [],
    max: value,
    parity: null,
    symbol: null,
    source,
    assumption: null,
  };
}

function isBoardFix(advice: Advice): advice is BoardFix {
  return typeof advice !== 'string' && advice.kind !== 'capture' && advice.kind !== 'host';
}

/** The clocks by which the host can move an edge of the line. */
export function stepOf(asked: AskedTiming): number {
  return asked.host.dialect.countsBusClocks ? 1 : Math.max(1, asked.clocksPerPixel);
}

/** Only an exact start says by how much to move. */
function startRow({ setting, from, to }: BoardFix & { kind: 'start' }): Limit | null {
  if (from.low !== from.high || setting === 'vStartEven') return null;
  return exactly(setting === 'hStart' ? 'h.back_porch' : 'v.back_porch', to);
}

function wantedBy(fix: BoardFix, given: FixCase): Timing | null {
  const { sent } = given;
  switch (fix.kind) {
    case 'start': {
      const row = startRow(fix);
      return row && toMeet(row, given);
    }
    case 'limit':
      return fix.usual === null ? toMeet(asDemand(fix.limit), given) : null;
    case 'settings': {
      const { hsyncActive, vsyncActive, deActive, clockEdge: latchEdge, ...others } = fix.to;
      const flags = Object.entries({ hsyncActive, vsyncActive, deActive, latchEdge }).filter(
        ([, to]) => to,
      );
      return Object.keys(others).length > 0 ? null : { ...sent, ...Object.fromEntries(flags) };
    }
    case 'clock-edge':
      return sent.latchEdge && { ...sent, latchEdge: OPPOSITE[sent.latchEdge] };
    default:
      return null;
  }
}

/** Corrects the part of the timing that the row is about, if it can then meet all its rows. */
function toMeet(row: Limit, { sent, asked, limits: others }: FixCase): Timing | null {
  const part = partDeciding(row.parameter);
  if (part === null || meets(sent, row)) return null;
  const limits = [...others, row];
  const own = limits.filter(({ parameter }) => partDeciding(parameter) === part);
  // The picture keeps its size unless no porches can make that legal.
  const sizes = limits.filter((limit) => limit.parameter.endsWith('.active')).map(asDemand);
  const whole = [limits, [...limits, ...sizes]]
    .map((rows) => corrected(sent, rows, stepOf(asked)))
    .find((timing) => own.every((limit) => meets(timing, limit)));
  if (!whole) return null;
  if (part === 'clock') return { ...sent, clockHz: whole.clockHz };
  // A line's period in time is as much the clock's matter as the line's.
  return {
    ...sent,
    [part]: whole[part],
    ...(nsPer(row.unit) !== null && { clockHz: whole.clockHz }),
  };
}

/** A row that is only typical becomes one that must be met. */
function asDemand(limit: Limit): Limit {
  return isTypicalOnly(limit) ? { ...limit, min: limit.typ[0], max: limit.typ[0] } : limit;
}
