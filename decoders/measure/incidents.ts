/** Counts things that went wrong, by kind, with the first few places of each. */
import type { Span } from '../../captures/capture.ts';
import { PLACES_KEPT } from './tally.ts';

/** Further kinds are counted with the last, so that noise costs nothing. */
const MOST_KINDS = 32;

export interface Incident<Detail> {
  /** Of the first. */
  readonly detail: Detail;
  count: number;
  readonly spans: Span[];
}

export class Incidents<Detail> {
  private readonly byKind = new Map<string, Incident<Detail>>();
  private lastKind = '';

  add(kind: string, detail: Detail, { tick, endTick }: Span): void {
    if (!this.byKind.has(kind) && this.byKind.size < MOST_KINDS)
      this.byKind.set((this.lastKind = kind), { detail, count: 0, spans: [] });
    const incident = this.byKind.get(kind) ?? this.byKind.get(this.lastKind);
    if (incident && incident.count++ < PLACES_KEPT) incident.spans.push({ tick, endTick });
  }

  /** In the order of their first places. */
  get all(): Incident<Detail>[] {
    return [...this.byKind.values()];
  }
}
