/** Sync and DE polarities, and the clock edge, against those that the host was asked for. */
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import type { Role } from '../../buses/roles.ts';
import { readFlag } from '../../hosts/timing/dialect.ts';
import { describeEdits } from '../../hosts/timing/edits.ts';
import { type Flags, POLARITIES, type Polarity, TITLES } from '../../hosts/timing/timing.ts';
import { sum } from '../../measure/statistics.ts';
import type { ClockEdge } from '../../model/video.ts';
import type { PinTiming } from '../../report/report.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { capitalized } from '../phrases.ts';
import { momentAt } from '../places.ts';
import { checkItRuns, cite, type HostCase } from './host-case.ts';
import { editsToSend, OPPOSITE } from './host-fixes.ts';

export type Polarities = Pick<Flags, Polarity>;

const PINS: Record<Polarity, Role> = {
  hsyncActive: 'hsync',
  vsyncActive: 'vsync',
  deActive: 'de',
  latchEdge: 'dclk',
};

/** Changes within this share of a cycle from an edge are driven by it. At a quarter, either may. */
const NEAR_EDGE = 0.2;

/** Null where the capture does not show one. */
export function sentPolarities({ stretch }: HostCase, pins: readonly PinTiming[]): Polarities {
  const { format, vsyncTicks } = stretch;
  const { hsync, vsync, de } = format.active;
  const latched = latchEdgeOf(format);
  return {
    hsyncActive: hsync,
    vsyncActive: vsyncTicks.count > 0 ? vsync : null,
    deActive: de,
    latchEdge: latched && stableEdge(latched, pins),
  };
}

/** The decoder may have been told which edge to latch on, so this goes by when the pins change. */
function stableEdge(latched: ClockEdge, pins: readonly PinTiming[]): ClockEdge | null {
  const turns = pins.flatMap(({ changes, clockPeriodNs }) =>
    changes.map(({ afterEdgeNs, count }) => ({
      angle: (2 * Math.PI * afterEdgeNs) / clockPeriodNs,
      count,
    })),
  );
  if (turns.length === 0) return null;
  const [x, y] = [Math.cos, Math.sin].map((along) =>
    sum(turns.map(({ angle, count }) => count * along(angle))),
  );
  const fromLatch = Math.abs(Math.atan2(y, x)) / (2 * Math.PI);
  if (fromLatch <= NEAR_EDGE) return OPPOSITE[latched];
  return fromLatch >= 0.5 - NEAR_EDGE ? latched : null;
}

export function checkHostPolarities(given: HostCase, sent: Polarities): Finding[] {
  return POLARITIES.flatMap((flag) => checkPolarity(flag, sent[flag], given));
}

function checkPolarity(
  flag: Polarity,
  sent: Polarities[Polarity],
  { asked, stretch, analyzer }: HostCase,
): Finding[] {
  const { host, wire } = asked;
  const [stated, pin] = [host[flag], PINS[flag]];
  const reading = readFlag(host.dialect, host.settings, flag);
  const about = {
    id: 'host.polarity',
    title: `${capitalized(TITLES[flag])} against the host’s`,
    signals: [pin],
    ...(reading && cite(host, reading.field.name)),
  };
  if (sent === null) {
    const why =
      flag === 'latchEdge'
        ? 'the capture does not show one edge to drive the data'
        : `${pin.toUpperCase()} does not pulse in the capture`;
    const message = `The ${TITLES[flag]} was not held against ${host.file}: ${why}.`;
    return stated === null ? [] : [makeFinding({ ...about, status: 'skipped', message })];
  }
  const seen =
    flag === 'latchEdge'
      ? `Data changes on the ${OPPOSITE[sent]} edge of DCLK, to be latched on the ${sent} one`
      : `${pin.toUpperCase()} is active ${sent}`;
  if (stated === null)
    return [
      makeFinding({ ...about, status: 'skipped', message: `${seen}; ${host.file} does not say.` }),
    ];

  const doubt = reading?.state.doubt;
  const asks = `${host.file} ${doubt ? 'probably asks' : 'asks'}`;
  if (sent === stated)
    return [makeFinding({ ...about, status: 'pass', message: `${seen}, as ${asks}.` })];

  const wanted =
    flag === 'latchEdge' ? `for it to be latched on the ${stated} edge` : `for active ${stated}`;
  const edits = editsToSend(wire, { asked, sent: { ...wire, [flag]: sent } });
  const flip = edits?.length
    ? [
        `${doubt ? 'If the panel needs the opposite' : 'If the host inverts it, make up for that'}, in ${describeEdits(edits)}.`,
      ]
    : [];
  return [
    makeFinding({
      ...about,
      status: doubt ? 'warn' : 'fail',
      headline: `The ${TITLES[flag]} ${doubt ? 'may not be' : 'is not'} what the host was asked for`,
      message: [
        `${seen}, but ${asks} ${wanted}.`,
        doubt && `Go by the wire: ${doubt}.`,
        reading?.field.remark,
      ]
        .filter(Boolean)
        .join(' '),
      effect:
        flag === 'latchEdge'
          ? 'If the panel latches as the file says, pixels sparkle or blur, or the screen is blank.'
          : 'If the panel expects what the file says, the picture is shifted or missing.',
      places: [momentAt(stretch.startTick, analyzer, pin)],
      advice: doubt ? flip : [checkItRuns(host), ...flip],
    }),
  ];
}
