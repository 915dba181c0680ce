/** A check as it is judged: with the data that causes, fixes and evidence are made from. */
import { formatCount } from '../measure/quantities.ts';
import { groupBy, leastBy, sum } from '../measure/statistics.ts';
import { isFirm } from '../panels/expectation.ts';
import type { Limit, Setting, SettingName } from '../panels/panel.ts';
import type { Check } from '../report/report.ts';
import { sentencesOf } from './fix-wording.ts';
import { type Advice, captureFix, type Need } from './fix.ts';
import { total } from './readings.ts';
import type { Side } from './setup-hold.ts';

/** Which other findings follow from a fault, by their ids or the starts of them. */
export interface Consequences {
  readonly explains?: readonly string[];
  /** Those that it can leave inconclusive, but not make fail. */
  readonly blurs?: readonly string[];
}

export interface Finding extends Omit<Check, 'advice'>, Consequences {
  readonly advice: readonly Advice[];
  /** The profile's row that it was held against. */
  readonly row?: Limit;
  /** Which side of the pixel clock's latching edge it times; `edge` where that is unknown. */
  readonly side?: Side | 'edge';
  /** What its cause should say beyond what its kind always does. */
  readonly headline?: string;
  readonly effect?: string;
}

/** What is known of a finding before it is judged. */
export type About = Pick<Finding, 'id' | 'title'> & Partial<Finding>;

/** With nothing in the fields that are not given. */
export function makeFinding(parts: About & Pick<Finding, 'status' | 'message'>): Finding {
  const { id, title, status, message, ...rest } = parts;
  const tried = status === 'skipped' ? 0 : 1;
  const counts = { signals: [], count: tried, trials: rest.count ?? tried };
  const unmeasured = {
    symbol: null,
    source: null,
    unit: null,
    limit: null,
    worst: null,
    margin: null,
  };
  return { id, title, status, message, ...counts, ...unmeasured, places: [], advice: [], ...rest };
}

/** What the capture does not settle, and what would. */
export function unsettled(about: About, message: string, ...advice: Advice[]): Finding {
  return makeFinding({ ...about, status: 'inconclusive', message, advice });
}

/** As the report gives it. */
export function asCheck(finding: Finding): Check {
  const { row, side, headline, effect, explains, blurs, ...check } = finding;
  return { ...check, advice: finding.advice.flatMap(sentencesOf) };
}

/** Only a setting that is sure can make the wire fail. */
export function statusAgainst(setting: Setting<SettingName>): 'fail' | 'warn' {
  return isFirm(setting) ? 'fail' : 'warn';
}

/** A fault that the capture does not prove after all. Its headline would still state it as a fact. */
export function inDoubt({ headline, ...finding }: Finding, why: string, need: Need): Finding {
  const message = `${finding.message} But ${why}.`;
  return { ...finding, status: 'inconclusive', message, advice: [captureFix(need)] };
}

/** One finding for each row and status, however many stretches and segments gave it. */
export function merged(findings: readonly Finding[]): Finding[] {
  const groups = groupBy(findings, ({ id, title, status, source, symbol, unit, limit, headline }) =>
    JSON.stringify([id, title, status, source, symbol, unit, limit, headline]),
  );
  return [...groups.values()].map((group) => {
    const worst = leastBy(group, ({ margin }) => margin ?? Infinity);
    const recurs = group.length > 1 && worst.status !== 'pass' && worst.status !== 'skipped';
    return {
      ...worst,
      message: recurs
        ? `${worst.message} It recurs in ${formatCount(group.length - 1, 'other part')} of the capture.`
        : worst.message,
      signals: [...new Set(group.flatMap(({ signals }) => signals))],
      count: total(group),
      trials: sum(group.map(({ trials }) => trials)),
    };
  });
}
