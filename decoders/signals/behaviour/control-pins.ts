/** Finds the clock, the syncs and the serial pins in one survey, and what is left over for data. */
import type { TimeBase } from '../../../captures/capture.ts';
import { type ControlRole, isFramed, type Role, type Wiring } from '../../buses/roles.ts';
import { type Clock, clockOf, findClock } from './clock.ts';
import { findSerialPins, type SerialPins } from './serial-pins.ts';
import type { Trace } from './survey.ts';
import { findSyncs, type Syncs } from './syncs.ts';

/** What the map and the names have settled. */
export interface Known {
  readonly wiring: Wiring;
  readonly omitted: ReadonlySet<Role>;
  /** The channels that behaviour may give a role. */
  readonly free: readonly number[];
}

export interface ControlPins extends Syncs {
  readonly clock: Clock | undefined;
  readonly serial: SerialPins | undefined;
  readonly rest: readonly Trace[];
}

/** During video, a channel with more than this share of the clock's edges is no serial clock. */
const BUSIEST_SCL = 0.05;

export function findControlPins(
  traces: readonly Trace[],
  known: Known,
  timeBase: TimeBase,
): ControlPins {
  const { wiring, omitted } = known;
  const wired = (role: ControlRole): Trace[] =>
    traces.filter(({ channel }) => channel === wiring[role]);
  const candidates = (role: ControlRole, among: readonly Trace[]): Trace[] => {
    if (role in wiring || omitted.has(role)) return wired(role);
    return among.filter(({ channel }) => known.free.includes(channel));
  };

  const clock =
    'dclk' in wiring ? wired('dclk').map(clockOf).at(0) : findClock(candidates('dclk', traces));
  const others = traces.filter((trace) => trace !== clock?.trace);
  const syncs = findSyncs(
    {
      hsync: candidates('hsync', others),
      vsync: candidates('vsync', others),
      de: candidates('de', others),
    },
    {
      clock: timeBase.kind === 'per-clock' ? { period: 1, freeRunning: true } : clock,
      others,
      tickNs: timeBase.tickNs,
      vouched: isFramed(wiring),
    },
  );
  const framing = [syncs.hsync?.trace, syncs.vsync, syncs.de?.trace];
  const unframed = traces.filter((trace) => !framing.includes(trace));

  // A clock that pauses and frames no video may yet turn out to be SCL.
  const videoClock = clock?.freeRunning || framing.some(Boolean) ? clock?.trace : undefined;
  const quiet = unframed.filter(
    (trace) =>
      !videoClock ||
      trace.firstTick < videoClock.firstTick ||
      trace.edges < BUSIEST_SCL * videoClock.edges,
  );
  const serial = findSerialPins({
    cs: candidates('cs', quiet),
    scl: candidates('scl', quiet),
    sda: candidates('sda', quiet),
  });
  const taken = [clock?.trace, serial?.cs, serial?.scl, ...(serial?.sda ?? [])];
  return {
    ...syncs,
    clock: clock?.trace === serial?.scl ? undefined : clock,
    serial,
    rest: unframed.filter((trace) => !taken.includes(trace)),
  };
}
