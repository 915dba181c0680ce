/** The waveform around a finding's worst place. */
import type { TransitionBlock } from '../../captures/capture.ts';
import { bitOf, isLane, type Role } from '../buses/roles.ts';
import type { Check, Report, Waveform } from '../report/report.ts';

const MOST_EXCERPTS = 16;
/** A trace with more edges than this is a grey bar at any useful size, and is left out. */
const MOST_EDGES = 600;
const MOST_LANES = 8;
const CLOCKS_AROUND = 2.5;

export class Excerpt {
  private readonly traces: Waveform['traces'];
  private hasBegun = false;
  private covered = { start: 0, end: 0 };

  constructor(
    private readonly about: Pick<Waveform, 'check' | 'tickNs' | 'startTick' | 'endTick'>,
    private readonly roles: readonly Role[],
  ) {
    this.traces = roles.map((role) => ({ role, initial: 0, edgeTicks: [] }));
  }

  get endTick(): number {
    return this.about.endTick;
  }

  push({ before, count, ticks, levels, startTick, endTick }: TransitionBlock): void {
    const { about } = this;
    if (endTick <= about.startTick || startTick > about.endTick) return;
    let first = 0;
    while (first < count && ticks[first] <= about.startTick) first++;
    const opening = first > 0 ? levels[first - 1] : before;
    if (!this.hasBegun) this.covered.start = Math.max(startTick, about.startTick);
    this.covered.end = Math.min(endTick, about.endTick);
    this.traces.forEach((trace, index) => {
      const pin = 1 << bitOf(this.roles[index]);
      if (!this.hasBegun) trace.initial = opening & pin ? 1 : 0;
      for (
        let i = first, previous = opening;
        i < count && ticks[i] <= about.endTick;
        previous = levels[i++]
      ) {
        if ((levels[i] ^ previous) & pin && trace.edgeTicks.push(ticks[i]) > MOST_EDGES) break;
      }
      trace.edgeTicks.length = Math.min(trace.edgeTicks.length, MOST_EDGES + 1);
    });
    this.hasBegun = true;
  }

  finish(): Waveform | null {
    const traces = this.traces.filter(({ edgeTicks }) => edgeTicks.length <= MOST_EDGES);
    if (!this.hasBegun || traces.length === 0) return null;
    return { ...this.about, startTick: this.covered.start, endTick: this.covered.end, traces };
  }
}

/** For the roots of the causes first, and then for their consequences. */
export function excerptsFor(
  { causes, checks, video }: Report,
  roles: readonly Role[],
  tickNs: number | null,
): Excerpt[] {
  const clockHz = video.at(0)?.clockHz;
  const clockTicks = clockHz && tickNs ? 1e9 / clockHz / tickNs : 8;
  const indexes = [
    ...causes.map((cause) => cause.checks[0]),
    ...causes.flatMap((cause) => cause.checks.slice(1)),
  ];
  return indexes
    .filter((index) => checks[index].places.length > 0)
    .slice(0, MOST_EXCERPTS)
    .map((check) => {
      const { tick, endTick } = checks[check].places[0];
      const isSerial = /^(spi|reg)\./.test(checks[check].id);
      const around = Math.ceil(
        Math.max(
          CLOCKS_AROUND * clockTicks,
          (endTick - tick) * (isSerial ? serialShare(checks[check]) : 0.15),
        ),
      );
      const span = { startTick: Math.max(0, tick - around), endTick: endTick + around };
      return new Excerpt({ check, tickNs, ...span }, rolesToShow(checks[check], roles));
    });
}

/** A timing fault is a fraction of one bit, and needs its neighbours to make sense. */
function serialShare({ unit }: Check): number {
  return unit === null || unit === 'clocks' ? 0.2 : 8;
}

function rolesToShow({ id, signals, places }: Check, wired: readonly Role[]): Role[] {
  const among = (...wanted: string[]): Role[] =>
    wanted.flatMap((name) => wired.find((role) => role === name) ?? []);
  if (id === 'spi.cs_to_vsync' || id.startsWith('power.'))
    return among('vsync', 'hsync', 'reset', 'cs', 'scl', 'sda');
  if (/^(spi|reg)\./.test(id)) return among('cs', 'scl', 'sda');
  if (/\.(setup|hold|edge)$|^clock\./.test(id)) {
    return among(...new Set(['dclk', places[0].signal ?? 'dclk', ...signals])).slice(
      0,
      MOST_LANES + 1,
    );
  }
  // The high bits show best where a picture starts.
  const lanes = wired.filter(isLane).sort((a, b) => b[1].localeCompare(a[1]));
  return [...among('dclk', 'vsync', 'hsync', 'de'), ...lanes.slice(0, MOST_LANES)];
}
