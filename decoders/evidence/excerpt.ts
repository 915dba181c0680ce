/** The waveform around a finding's worst place. */
import type { Span, TransitionBlock } from '../../captures/capture.ts';
import { isLane } from '../buses/pixel/layout.ts';
import type { BusDecoder } from '../buses/read-buses.ts';
import { BUSES, isDataLane, type Layout, type Role } from '../buses/roles.ts';
import { scopeOf } from '../checks/ids.ts';
import type { Check, Report, Waveform } from '../report/report.ts';

const MOST_EXCERPTS = 16;
/** A trace with more edges than this is a grey bar at any useful size, and is left out. */
const MOST_EDGES = 600;
const MOST_LANES = 8;
const CLOCKS_AROUND = 2.5;

export class Excerpt {
  private readonly traces: Waveform['traces'];
  readonly taps: BusDecoder[] = BUSES.map((layout) => ({
    layout,
    push: (block) => {
      this.add(block, layout);
    },
  }));
  private covered: Span | null = null;

  constructor(
    private readonly about: Pick<Waveform, 'check' | 'tickNs' | 'startTick' | 'endTick'>,
    roles: readonly Role[],
  ) {
    this.traces = roles.map((role) => ({ role, initial: 0, edgeTicks: [] }));
  }

  get endTick(): number {
    return this.about.endTick;
  }

  private add(
    { before, count, ticks, levels, startTick, endTick }: TransitionBlock,
    layout: Layout,
  ): void {
    const { about } = this;
    if (endTick <= about.startTick || startTick > about.endTick) return;
    let first = 0;
    while (first < count && ticks[first] <= about.startTick) first++;
    const opening = first > 0 ? levels[first - 1] : before;
    const tick = this.covered?.tick ?? Math.max(startTick, about.startTick);
    this.covered = { tick, endTick: Math.min(endTick, about.endTick) };
    for (const trace of this.traces) {
      const pin = layout[trace.role as Role];
      if (pin === undefined) continue;
      if (startTick <= tick) trace.initial = opening & pin ? 1 : 0;
      for (
        let i = first, previous = opening;
        i < count && ticks[i] <= about.endTick;
        previous = levels[i++]
      ) {
        if ((levels[i] ^ previous) & pin && trace.edgeTicks.push(ticks[i]) > MOST_EDGES) break;
      }
      trace.edgeTicks.length = Math.min(trace.edgeTicks.length, MOST_EDGES + 1);
    }
  }

  finish(): Waveform | null {
    const traces = this.traces.filter(({ edgeTicks }) => edgeTicks.length <= MOST_EDGES);
    if (!this.covered || traces.length === 0) return null;
    return { ...this.about, startTick: this.covered.tick, endTick: this.covered.endTick, traces };
  }
}

/** For the roots of the causes first, and then for their consequences. */
export function excerptsFor(
  { causes, checks, video, commandBus }: Report,
  roles: readonly Role[],
  tickNs: number | null,
): Excerpt[] {
  // A command bus's unit is the word, so that a whole command shows.
  const wordHz = commandBus?.clockHz && commandBus.clockHz / (commandBus.lanes > 1 ? 2 : 8);
  const clockHz = video.at(0)?.clockHz ?? wordHz;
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
      const around = Math.ceil(
        Math.max(CLOCKS_AROUND * clockTicks, (endTick - tick) * shareAround(checks[check])),
      );
      const span = { startTick: Math.max(0, tick - around), endTick: endTick + around };
      return new Excerpt({ check, tickNs, ...span }, rolesToShow(checks[check], roles));
    });
}

/** Of the place's own length. A serial timing fault is a fraction of one bit, and needs its neighbours to make sense. */
function shareAround({ id, unit }: Check): number {
  if (scopeOf(id) !== 'transfer') return 0.15;
  return unit === null || unit === 'clocks' || unit === 'ms' ? 0.2 : 8;
}

function rolesToShow({ id, signals, places }: Check, wired: readonly Role[]): Role[] {
  const among = (...wanted: string[]): Role[] =>
    wanted.flatMap((name) => wired.find((role) => role === name) ?? []);
  if (wired.includes('wr'))
    return among(
      ...new Set(['reset', 'cs', 'dc', 'wr', ...signals, ...wired.filter(isDataLane)]),
    ).slice(0, MOST_LANES + 4);
  if (id.startsWith('dcs.')) return among('reset', 'cs', 'dc', 'scl', 'sda');
  if (id === 'spi.cs_to_vsync' || scopeOf(id) === 'power')
    return among('vsync', 'hsync', 'reset', 'cs', 'dc', 'scl', 'sda');
  if (scopeOf(id) === 'transfer') return among('cs', 'dc', 'scl', 'sda');
  if (scopeOf(id) === 'clock') {
    return among(...new Set(['dclk', places[0].signal ?? 'dclk', ...signals])).slice(
      0,
      MOST_LANES + 1,
    );
  }
  // The high bits show best where a picture starts.
  const lanes = wired.filter(isLane).sort((a, b) => b[1].localeCompare(a[1]));
  return [...among('dclk', 'vsync', 'hsync', 'de'), ...lanes.slice(0, MOST_LANES)];
}
