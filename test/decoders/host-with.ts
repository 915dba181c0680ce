/** Bends a healthy host until one parameter has a chosen value, in as little video as shows it. */
import type { Limit } from '../../decoders/panels/panel.ts';
import type { Parameter } from '../../decoders/panels/parameters.ts';
import { type Board, type Pin, stripes, TIDY, type Video } from '../board/index.ts';
import type { Host } from './hosts.ts';

export function isVideoParameter(parameter: Parameter): boolean {
  return !/^(spi|wr|dcs|power)\./.test(parameter);
}

/** The least change that a test makes. */
export function stepOf({ parameter, unit }: Limit): number {
  // A pixel's last clock may be a dummy, or chroma at its blanking level.
  if (parameter === 'h.active') return 4;
  return unit === 'clocks' || unit === 'lines' ? 1 : 0.02;
}

/** Null where this host cannot have that value, for want of the pin. */
export function hostWith(host: Host, limit: Limit, value: number): Board | null {
  const [subject, quantity] = limit.parameter.split('.');
  const tidy = { serial: host.serial, untidiness: TIDY };
  if (quantity === 'setup' || quantity === 'hold') {
    const { framing } = host.video;
    if (subject !== 'data' && !framing.includes(subject === 'de' ? 'de' : 'sync')) return null;
    const pins = subject === 'data' ? 'data' : [subject as Pin];
    return { ...tidy, video: fewLines(host.video), faults: [{ kind: quantity, pins, ns: value }] };
  }
  const video = subject === 'v' ? shortLines(host.video) : fewLines(host.video);
  const changes = (subject === 'v' ? vertical : horizontal)(video, limit, value);
  return changes && { ...tidy, video: { ...video, ...changes } };
}

function fewLines(video: Video): Video {
  const few = { linesPerField: 7, vStart: 2, activeLines: 4, vSyncClocks: 1, leadLines: 2 };
  return { ...video, ...few, fields: 1, perField: undefined, picture: stripes };
}

function shortLines(video: Video): Video {
  const lines = (video.vSyncClocks ?? 0) / video.clocksPerLine;
  // BT.656 is not looked for in lines as short as the others'.
  const [clocksPerLine, hStart, activeClocks] =
    video.framing === 'embedded' ? [80, 16, 48] : [30, 12, 16];
  const short = { clocksPerLine, hStart, activeClocks, hSyncClocks: 1, picture: stripes };
  return { ...video, ...short, vSyncClocks: Math.max(1, Math.round(lines * short.clocksPerLine)) };
}

function horizontal(
  video: Video,
  { parameter, unit }: Limit,
  value: number,
): Partial<Video> | null {
  const { clockHz, clocksPerLine, hStart, activeClocks, framing } = video;
  const periodNs = 1e9 / clockHz;
  const lineOf = (clocks: number): Partial<Video> => ({
    clocksPerLine: clocks,
    hStart: Math.min(hStart, clocks - activeClocks),
  });
  const syncOf = (clocks: number): Partial<Video> | null =>
    framing === 'sync' ? { hSyncClocks: clocks } : null;
  switch (parameter) {
    case 'clock.frequency':
      return { clockHz: value * 1e6 };
    case 'clock.period':
      return { clockHz: 1e9 / value };
    case 'clock.duty':
      return { duty: value / 100 };
    case 'clock.high':
      return { duty: value / periodNs };
    case 'clock.low':
      return { duty: 1 - value / periodNs };
    case 'h.period':
      return unit === 'us' ? { clockHz: (clocksPerLine / value) * 1e6 } : lineOf(value);
    case 'h.blanking':
      return lineOf(activeClocks + value);
    case 'h.sync':
      return syncOf(value);
    case 'h.after_sync':
    case 'h.sync_clearance':
      return value < hStart
        ? syncOf(hStart - value)
        : { hSyncClocks: 1, hStart: value + 1, clocksPerLine: value + 2 + activeClocks };
    case 'h.back_porch':
      if (framing === 'de') return null;
      return { hStart: value, hSyncClocks: 1, clocksPerLine: value + clocksPerLine - hStart };
    case 'h.front_porch':
      return { clocksPerLine: hStart + activeClocks + value };
    case 'h.active':
      return { activeClocks: value, clocksPerLine: clocksPerLine + value - activeClocks };
    default:
      throw new Error(`No way to set ${parameter}`);
  }
}

function vertical(
  video: Video,
  { parameter, unit, parity }: Limit,
  value: number,
): Partial<Video> | null {
  const { clocksPerLine, linesPerField, vStart, activeLines, framing } = video;
  const fieldOf = (lines: number): Partial<Video> => ({
    linesPerField: lines,
    vStart: Math.min(vStart, Math.floor(lines) - activeLines),
    fields: 3,
  });
  const interlaced =
    parity === 'even' ? { linesPerField: Math.floor(linesPerField) + 0.5, fields: 2 } : {};
  switch (parameter) {
    case 'v.period':
      return fieldOf(value);
    case 'v.frame':
      // Only an odd number of lines interlaces.
      return fieldOf(value % 2 ? value / 2 : (value + Math.sign(value - 2 * linesPerField)) / 2);
    case 'v.blanking':
      return fieldOf(activeLines + value);
    case 'v.sync': {
      const clocks = unit === 'clocks' ? value : Math.round((value || 0.5) * clocksPerLine);
      return framing === 'sync' ? { vSyncClocks: clocks } : null;
    }
    case 'v.back_porch': {
      if (framing === 'de') return null;
      // BT.656 counts from where V rises, which is where the picture before ended.
      if (framing === 'embedded') {
        const sent = { vStart: value - 2, activeLines: Math.ceil(linesPerField) - value };
        return { ...sent, perField: (field) => (field % 2 ? { vStart: value - 2 } : undefined) };
      }
      const start = Math.floor(value);
      const lines = (interlaced.linesPerField ?? linesPerField) + Math.max(0, start - vStart);
      return { ...interlaced, vStart: start, linesPerField: lines };
    }
    case 'v.front_porch':
      return {
        ...interlaced,
        linesPerField: vStart + activeLines + value + (parity === 'even' ? 0.5 : 0),
      };
    case 'v.active': {
      const lines = linesPerField + Math.max(0, value - activeLines);
      return { activeLines: value, linesPerField: lines, perField: undefined };
    }
    default:
      throw new Error(`No way to set ${parameter}`);
  }
}
