/** A check as it is judged: with the data that causes, fixes and evidence are made from. */
import type { Limit } from '../panels/panel.ts';
import type { Check } from '../report/report.ts';
import { sentencesOf } from './fix-wording.ts';
import type { Advice } from './fix.ts';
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

/** As the report gives it. */
export function asCheck(finding: Finding): Check {
  const { row, side, headline, effect, explains, blurs, ...check } = finding;
  return { ...check, advice: finding.advice.flatMap(sentencesOf) };
}
