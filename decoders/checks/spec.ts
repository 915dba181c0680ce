/** Holds a quantity against every row that the panel has for it in one mode. */
import type { Unit } from '../measure/quantities.ts';
import type { Parity } from '../model/video.ts';
import { limitsFor } from '../panels/limits.ts';
import type { Limit, Panel, VideoContext } from '../panels/panel.ts';
import { type Parameter, PARAMETERS } from '../panels/parameters.ts';
import type { Analyzer } from './analyzer.ts';
import type { Finding } from './finding.ts';
import { judge, showUnjudged, skipLimit } from './judge.ts';
import type { Reading } from './readings.ts';

/** The readings, or why there are none. */
export type Measured = readonly Reading[] | string;

/** In a unit, for one parity of field or for both. */
export type Measure = (unit: Unit, parity: Parity | null) => Measured;

export class Spec {
  constructor(
    readonly panel: Panel | null,
    readonly context: VideoContext,
    readonly analyzer: Analyzer,
  ) {}

  limits(parameter: Parameter): Limit[] {
    return this.panel ? limitsFor(this.panel, parameter, this.context) : [];
  }

  /** Nothing where the panel has no row for it. */
  judge(parameter: Parameter, measure: Measure): Finding[] {
    return this.limits(parameter).flatMap((limit) => {
      const readings = measure(limit.unit, limit.parity);
      return typeof readings === 'string'
        ? skipLimit(limit, readings)
        : judge(limit, readings, this.analyzer);
    });
  }

  /** As `judge`, but a quantity without a row is still shown. */
  judgeOrShow(
    parameter: Parameter,
    measure: Measure,
    pick: 'usual' | 'least' = 'usual',
    unit: Unit = PARAMETERS[parameter].units[0],
  ): Finding[] {
    if (this.limits(parameter).length > 0) return this.judge(parameter, measure);

    const readings = measure(unit, null);
    return typeof readings === 'string' ? [] : showUnjudged(parameter, unit, readings, pick);
  }
}

export function orElse(readings: readonly Reading[], reason: string): Measured {
  return readings.length > 0 ? readings : reason;
}
