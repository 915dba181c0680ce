/** Blames the capture before the board: is it whole, fast enough, and of the right pins? */
import type { Capture } from '../../captures/capture.ts';
import { isLane, PIXEL_BUS } from '../buses/pixel/layout.ts';
import { isFolded, type Segment } from '../buses/pixel/segment.ts';
import type { Role } from '../buses/roles.ts';
import { formatCount } from '../measure/quantities.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import { slowerStrobe } from './advice.ts';
import type { Analyzer } from './analyzer.ts';
import { type Finding, makeFinding, unsettled } from './finding.ts';
import type { Measurements } from './measurements.ts';
import { pinsListed } from './phrases.ts';
import { total } from './readings.ts';

const VIDEO_VERDICTS = [
  'clock.frequency',
  'data.setup',
  'data.hold',
  'h.period',
  'h.back_porch',
  'v.period',
  'v.back_porch',
] as const;

/** In place of the video checks of a capture that cannot bear them. */
export function undecidedVideo(): Finding[] {
  return VIDEO_VERDICTS.map((parameter) => {
    const { check: id, title } = PARAMETERS[parameter];
    const message = `${title} cannot be judged at this sample rate.`;
    return makeFinding({ id, title, status: 'inconclusive', message, count: 0 });
  });
}

/** More lines than any field has: a VSYNC that has not pulsed by then never will. */
const LINES_WITHOUT_VSYNC = 1200;

export function checkSignals(
  roles: readonly Role[],
  { edges, video, serial }: Measurements,
  analyzer: Analyzer,
): Finding[] {
  const transfers = serial.transactions.length;
  const about = { id: 'capture.signals', title: 'Signals' };
  const videoRoles = roles.includes('wr') ? [] : roles.filter((role) => role in PIXEL_BUS);
  const dead = videoRoles.filter((role) => !isLane(role) && (edges[role] ?? 0) < 2);
  const checkProbes =
    'Check the probes and --map; if they are right, the host is not driving them.';
  const isTooFast = ({ format, folding }: Segment): boolean =>
    format.clock.kind === 'aliased' || folding !== null;
  if (video.stretches.length === 0 && video.segments.some(isTooFast)) return [];

  if (serial.commands && videoRoles.length === 0 && transfers === 0) {
    const message = `No command was found${serial.commands.orphans > 0 ? `, only ${formatCount(serial.commands.orphans, 'data word')}` : ''}.`;
    const advice =
      'Capture from power-on, or for longer than a frame, and check the probes and --map.';
    return [
      unsettled(
        { ...about, headline: 'No command found' },
        message,
        advice,
        ...slowerStrobe(analyzer),
      ),
    ];
  }
  if (video.stretches.length === 0 && (videoRoles.length > 0 || transfers === 0)) {
    const why =
      dead.length > 0
        ? `${pinsListed(dead)} never ${dead.length > 1 ? 'pulse' : 'pulses'}`
        : 'no channel pulses like HSYNC or DE, and the data holds no BT.656 codes';
    const message = `No video was found: ${why}.`;
    const advice =
      dead.length > 0
        ? [checkProbes]
        : [
            'If this is a video bus, probe its syncs or DE, and name the channels with --map.',
            ...slowerStrobe(analyzer),
          ];
    return [unsettled({ ...about, headline: 'No video found', signals: dead }, message, ...advice)];
  }
  const framing = video.stretches.at(0)?.format.framing;
  const needed = dead.filter((role) => role === 'dclk' || (role === 'vsync' && framing === 'sync'));
  const isShort = video.stretches.length > 0 && video.stretches.every(({ fields }) => fields === 0);
  const lines = total(video.stretches.map(({ lineClocks }) => lineClocks));
  if (needed.includes('dclk') || (needed.length > 0 && lines > LINES_WITHOUT_VSYNC)) {
    const missing = { ...about, headline: `${pinsListed(needed)} is missing`, signals: needed };
    return [
      unsettled(missing, `${pinsListed(needed)} never pulses, though lines go by.`, checkProbes),
    ];
  }
  if (isShort) {
    const hasVsync = framing !== 'sync' || roles.includes('vsync');
    const longer = video.segments.some(isFolded)
      ? 'Capture at least half a second: at this rate, VSYNC can fall between samples.'
      : 'Capture at least two field periods: 40 ms for television timing.';
    const advice = hasVsync ? longer : 'Probe VSYNC too.';
    const message = `The capture holds ${lines} whole lines, but no field from start to end.`;
    return [unsettled({ ...about, headline: 'No complete field' }, message, advice)];
  }
  const found = [
    video.stretches.length > 0 && 'video',
    transfers > 0 && (roles.includes('wr') ? 'commands' : 'serial traffic'),
  ];
  const message = `The probed pins carry ${found.filter(Boolean).join(' and ')}.`;
  return [makeFinding({ ...about, status: 'pass', signals: [...roles], message })];
}

export function notSpi(): Finding[] {
  const about = {
    id: 'capture.signals',
    title: 'Signals',
    headline: 'The bus is I²C',
    signals: ['scl', 'sda'],
  };
  const message =
    'SDA falls and rises while SCL is high, around bytes of nine clocks: that is I²C, which is not decoded.';
  return [unsettled(about, message, 'Read it with the i2c decoder of PulseView or sigrok-cli.')];
}

export function checkWholeness({ damage }: Pick<Capture, 'damage'>): Finding[] {
  if (damage === null) return [];
  const advice = 'Save or copy the capture again. What came before the damage was analyzed.';
  const headline = 'The capture is cut off or damaged';
  return [unsettled({ id: 'capture.partial', title: 'Capture file', headline }, damage, advice)];
}
