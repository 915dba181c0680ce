/** Which updates the controller's own refresh shows in two parts, going by its TE pin. */
import type { Span } from '../../captures/capture.ts';
import { median, stepsBetween } from '../measure/statistics.ts';

/** A row of memory that was written at a tick. The refresh reaches row 0 first, and row 1 last. */
export interface Landmark {
  readonly tick: number;
  readonly row: number;
}

/** Over half an hour of refreshes. */
const MOST_PULSES = 1 << 17;
/** Pulses closer than this mark lines, not refreshes. */
const SHORTEST_REFRESH_NS = 4e6;

export class Refreshes {
  private readonly starts: number[] = [];
  private readonly widths: number[] = [];

  addEdge(tick: number, isHigh: boolean): void {
    const { starts, widths } = this;
    if (starts.length >= MOST_PULSES) return;
    if (isHigh) starts.push(tick);
    else if (starts.length > widths.length) widths.push(tick - starts[starts.length - 1]);
  }

  /** Null unless TE pulsed at least twice, and once a refresh. */
  finish(tickNs: number | null): {
    periodTicks: number;
    canTear: (frame: Span, landmarks: readonly Landmark[]) => boolean;
  } | null {
    const { starts, widths } = this;
    const periodTicks = median(stepsBetween(starts));
    if (periodTicks * (tickNs ?? 0) < SHORTEST_REFRESH_NS) return null;
    // TE is high for the blanking, after which the rows are read at an even pace.
    const blanking = median(widths);
    let pulse = 0;
    const canTear = ({ tick: start }: Span, landmarks: readonly Landmark[]): boolean => {
      while (pulse + 1 < starts.length && starts[pulse + 1] <= start) pulse++;
      const firstShownIn = ({ tick, row }: Landmark): number =>
        Math.ceil((tick - starts[pulse] - blanking - row * (periodTicks - blanking)) / periodTicks);
      return landmarks.some((landmark) => firstShownIn(landmark) !== firstShownIn(landmarks[0]));
    };
    return { periodTicks, canTear };
  }
}
