/** The pins that latch the others: on which edge, and how long the others must be still around it. */
import type { Span } from '../../captures/capture.ts';
import type { ChannelIndex } from '../../captures/ranges/channel-index.ts';
import { touching } from '../../captures/ranges/spans.ts';
import type { Analysis } from '../analyze.ts';
import { latchEdgeOf as videoEdgeOf } from '../buses/pixel/wire-format.ts';
import { isDataLane, type Role, rolesOf } from '../buses/roles.ts';
import { latchEdgeOf, USUAL_FORMAT } from '../buses/serial/format.ts';
import { SIDES } from '../checks/setup-hold.ts';
import type { ClockEdge, Level } from '../model/video.ts';
import { leastNs } from '../panels/limits.ts';
import { significantSegments } from '../raster/video-measurements.ts';
import type { Setup } from '../setup.ts';
import { pinOf, type Slot } from './channel-groups.ts';
import { showsEachEdge } from './raster-clocks.ts';

export interface Strobe {
  readonly role: Role;
  readonly pin: number;
  /** While it runs; 0 if it never does. */
  readonly periodTicks: number;
  /** Where the capture shows each of its edges, and which of them latch there. */
  readonly stretches: readonly (Span & { readonly edge: ClockEdge })[];
  /** It latches only while CS has this level. */
  readonly select: { readonly pin: number; readonly level: Level } | null;
  /** The datasheet's setup and hold for each pin that it latches; 0 where there is none. */
  readonly zones: readonly Zone[];
}

interface Zone {
  readonly role: Role;
  readonly setupNs: number;
  readonly holdNs: number;
}

/** The pixel clock comes first. */
export function strobesOf(setup: Setup, analysis: Analysis, slots: readonly Slot[]): Strobe[] {
  const { wiring } = setup.signals;
  const { video, serial } = analysis.measured;
  const roles = rolesOf(wiring);
  const zones = (idOf: (role: Role) => string | false): Zone[] =>
    roles.flatMap((role) => {
      const id = idOf(role);
      const [setupNs, holdNs] = SIDES.map((side) => limitNs(analysis, `${id || ''}${side}`));
      return id ? { role, setupNs, holdNs } : [];
    });
  const strobes: Strobe[] = [];
  if ('dclk' in wiring) {
    const stretches = video.segments.flatMap(({ tick, endTick, format }) => {
      const edge = videoEdgeOf(format);
      return edge && showsEachEdge(format) ? { tick, endTick, edge } : [];
    });
    const idOf = (role: Role): string | false =>
      isDataLane(role) ? 'data.' : ['hsync', 'vsync', 'de'].includes(role) && `${role}.`;
    const pin = pinOf(slots, 'dclk');
    const periodTicks = significantSegments(video).at(0)?.format.clock.periodTicks ?? 0;
    strobes.push({ role: 'dclk', pin, periodTicks, stretches, select: null, zones: zones(idOf) });
  }
  const role = (['wr', 'scl'] as const).find((name) => name in wiring);
  if (!role) return strobes;
  const { spiMode } = setup.options;
  const { latchEdge, csActive } = { ...USUAL_FORMAT, ...serial.foundFormat };
  const edge = spiMode === undefined || role === 'wr' ? latchEdge : latchEdgeOf(spiMode);
  // D/C is latched by a word's last edge alone, so on SPI it has no zone at every edge.
  const idOf = (pin: Role): string | false =>
    role === 'scl'
      ? pin === 'sda' && 'spi.sda_'
      : isDataLane(pin)
        ? 'data.'
        : pin === 'dc' && 'wr.dc_';
  const select = 'cs' in wiring ? { pin: pinOf(slots, 'cs'), level: csActive } : null;
  const stretches = [{ tick: 0, endTick: Infinity, edge }];
  const periodTicks = serial.timing.strobe.period.usual ?? 0;
  return [
    ...strobes,
    { role, pin: pinOf(slots, role), periodTicks, stretches, select, zones: zones(idOf) },
  ];
}

function limitNs({ report }: Analysis, id: string): number {
  const limits = report.checks.flatMap(({ id: own, limit, unit }) =>
    own === id && limit && unit ? leastNs({ min: limit.min, unit }) : [],
  );
  return Math.max(0, ...limits);
}

/** Null if there are more than `most`. */
export async function latchingEdges(
  { pin, stretches, select }: Strobe,
  channels: ChannelIndex,
  span: Span,
  most: number,
): Promise<number[] | null> {
  const ticks: number[] = [];
  for (const { tick, endTick, edge } of touching(stretches, span)) {
    const part = { tick: Math.max(tick, span.tick), endTick: Math.min(endTick, span.endTick) };
    await channels.visitEdges(pin, part, (at, before, after) => {
      const isSelected = !select || Boolean(before & select.pin) === (select.level === 'high');
      if (isSelected && Boolean(after & pin) === (edge === 'rising')) ticks.push(at);
      return ticks.length <= most;
    });
  }
  return ticks.length > most ? null : ticks;
}
