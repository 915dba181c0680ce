/** A glance at the pins that have a role, for any that cannot be what they are said to be. */
import type { Capture, Span } from '../../../captures/capture.ts';
import { isLane } from '../../buses/pixel/layout.ts';
import { type ControlRole, type Role, rolesOf, type Wiring } from '../../buses/roles.ts';
import { survey, type Trace } from './survey.ts';

export interface Contradictions {
  readonly areSyncsCrossed: boolean;
  /** SDA stands still while SCL runs. */
  readonly lacksData: boolean;
  /** Roles whose channels behave otherwise, and of which behaviour may know better. */
  readonly suspects: readonly ControlRole[];
}

/** In edges of the busiest pin: a dozen lines, or a few thousand serial words. */
const GLANCE = 40_000;
/** One read's worth. */
const MOST_WATCHED = 32;
/** A serial word, or eight lines. */
const BUSY_EDGES = 16;
/** In edges of a sync: past the bouncing of a supply that rises, and then past several fields. */
const [SYNC_GLANCE, SYNC_PROOF] = [128, 8192];
/** No raster has fewer lines in a field, or longer ones. */
const FEWEST_LINES = 8;
const LONGEST_LINE_NS = 1e6;

/** @param spare the channels without a role */
export async function findContradictions(
  capture: Capture,
  wiring: Wiring,
  spare: readonly number[],
  range: Span,
): Promise<Contradictions> {
  const roles = rolesOf(wiring);
  const lanes = roles.filter(isLane);
  const controls = roles.filter((role) => !isLane(role));
  const watched = [...channelsOf(wiring, [...controls, ...lanes.slice(-2)]), ...spare];
  const { traces } = await survey(capture, watched.slice(0, MOST_WATCHED), range, GLANCE);
  const edges = (role: Role): number => traceOf(traces, wiring[role])?.edges ?? 0;
  const isIdle = (role: Role): boolean => role in wiring && edges(role) < 2;
  const hasBusySpare = traces.some((trace) => spare.includes(trace.channel) && trace.edges > 2);

  // A CS that is tied low is no contradiction.
  const outpacesScl = Math.max(edges('cs'), edges('sda')) > Math.max(edges('scl'), BUSY_EDGES);
  const lacksData = isIdle('sda') && edges('scl') >= BUSY_EDGES;
  const hasVideo = [...lanes, 'hsync' as const].some((role) => edges(role) >= BUSY_EDGES);
  const suspects: ControlRole[] = [
    ...('scl' in wiring && (outpacesScl || (lacksData && hasBusySpare))
      ? (['cs', 'scl', 'sda'] as const)
      : []),
    ...(hasVideo && hasBusySpare ? (['dclk', 'hsync'] as const).filter(isIdle) : []),
  ];
  const showsLines = edges('hsync') >= BUSY_EDGES && edges('hsync') > 2 * edges('vsync');
  return {
    areSyncsCrossed: !showsLines && (await areSyncsCrossed(capture, wiring, range)),
    lacksData,
    suspects: suspects.includes('hsync') && isIdle('vsync') ? [...suspects, 'vsync'] : suspects,
  };
}

async function areSyncsCrossed(capture: Capture, wiring: Wiring, range: Span): Promise<boolean> {
  if (!('hsync' in wiring && 'vsync' in wiring)) return false;
  const { tickNs } = capture.timeBase;
  // DE ends the look where the syncs are idle.
  const watched = channelsOf(wiring, ['hsync', 'vsync', 'de']);
  const look = async (budget: number): Promise<(Trace | undefined)[]> => {
    const { traces } = await survey(capture, watched, range, budget);
    return [traceOf(traces, wiring.hsync), traceOf(traces, wiring.vsync)];
  };
  const [hsyncEdges, vsyncEdges] = (await look(SYNC_GLANCE)).map((trace) => trace?.edges ?? 0);
  if (vsyncEdges <= hsyncEdges) return false;
  const [fields, lines] = await look(SYNC_PROOF);
  if (!fields || !lines || fields.edges < 2) return false;
  const pulses = fields.edges / 2;
  return (
    lines.steadyCycles >= FEWEST_LINES * pulses && lines.period * (tickNs ?? 0) < LONGEST_LINE_NS
  );
}

function channelsOf(wiring: Wiring, roles: readonly Role[]): number[] {
  return roles.flatMap((role) => wiring[role] ?? []);
}

function traceOf(traces: readonly Trace[], channel: number | undefined): Trace | undefined {
  return traces.find((trace) => trace.channel === channel);
}
