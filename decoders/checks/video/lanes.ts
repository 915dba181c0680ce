/** Stuck and tied data lanes, where the picture uses enough levels to make them evident. */
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import type { Activity } from '../../buses/read-buses.ts';
import { bitOf, type Role } from '../../buses/roles.ts';
import type { VideoMeasurements } from '../../raster/video-measurements.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { pinsListed } from '../phrases.ts';

/** A source of six bits a colour leaves lanes idle or copies them by design, but has 64 levels at most. */
const TELLING_LEVELS = 72;
/** A dark picture leaves the top lane idle too, unless it uses nearly every level below. */
const TELLING_LEVELS_FOR_TOP_LANE = 124;

export function checkLanes(
  video: VideoMeasurements,
  roles: readonly Role[],
  edges: Activity['edges'],
): Finding[] {
  return [0, 1, 2].flatMap((byte) => {
    const values = video.census.valuesOf(byte);
    const lanes = roles.filter((role) => isLane(role) && bitOf(role, PIXEL_BUS) >> 3 === byte);
    if (values.length < TELLING_LEVELS) return [];
    const levelOf = (value: number, lane: Role): number =>
      (value >> (bitOf(lane, PIXEL_BUS) & 7)) & 1;
    const isSteady = (lane: Role): boolean =>
      (edges[lane] ?? 0) <= 1 && values.every((v) => levelOf(v, lane) === levelOf(values[0], lane));
    const levels = `although the picture uses ${values.length} levels`;

    const stuck = lanes
      .filter(isSteady)
      .filter(
        (lane) =>
          !lane.endsWith('7') ||
          levelOf(values[0], lane) === 1 ||
          values.length >= TELLING_LEVELS_FOR_TOP_LANE,
      )
      .map((lane) => {
        const name = lane.toUpperCase();
        const level = levelOf(values[0], lane) ? 'high' : 'low';
        return laneWarning(
          [lane],
          `${name} looks stuck ${level}`,
          `${name} stays ${level} throughout, ${levels}.`,
          `Check ${name} for an open or a short, its pin function at the host, and its probe.`,
        );
      });
    const tied = lanes.flatMap((lane, index) =>
      lanes
        .slice(index + 1)
        .filter((other) => !isSteady(lane) && edges[lane] === edges[other])
        .filter((other) => values.every((value) => levelOf(value, lane) === levelOf(value, other)))
        .map((other) => {
          const names = pinsListed([lane, other]);
          return laneWarning(
            [lane, other],
            `${names} look tied together`,
            `${names} always change together, ${levels}.`,
            `Check ${names} for a solder bridge, and that their probes are on different pins.`,
          );
        }),
    );
    return [...stuck, ...tied];
  });
}

function laneWarning(
  signals: string[],
  headline: string,
  message: string,
  advice: string,
): Finding {
  return makeFinding({
    id: 'data.lanes',
    title: 'Data lanes',
    status: 'warn',
    signals,
    message,
    advice: [advice],
    headline,
  });
}
