/**
 * The measured timing in Linux's terms. A datasheet's back porch includes the sync; Linux's does not.
 *
 *     | sync |  back  |        active        | front |
 *     |<--- porch --->|  as a report gives it
 */
import { InputError } from '../../../captures/input-error.ts';
import { inPixels } from '../../../decoders/hosts/timing/bus-formats.ts';
import { remarksOnPixels } from '../../../decoders/hosts/timing/clock-remarks.ts';
import type { Axis, Timing } from '../../../decoders/hosts/timing/timing.ts';
import { formatNumber } from '../../../decoders/measure/quantities.ts';
import type { Encoding } from '../../../decoders/model/video.ts';
import { pixelGroup } from '../../../decoders/pictures/pixels.ts';
import { mainOf } from '../../../decoders/report/ranking.ts';
import type { Range, Report, VideoStretch } from '../../../decoders/report/report.ts';
import { isUndersampled } from '../wording/facts.ts';

const BUS_FORMATS: Partial<Record<Encoding, string>> = {
  'delta-rgb': 'RGB888_3X8_DELTA',
  'serial-rgb': 'RGB888_3X8',
  // Its six bits are the top of each byte.
  rgb666: 'RGB888_3X8',
  rgb565: 'RGB565_2X8_BE',
  'rgb565-le': 'RGB565_2X8_LE',
};

export interface MeasuredTiming {
  /** In pixels, and the lines of a whole frame: both fields, when interlaced. */
  readonly timing: Timing;
  /** Where the figures came from, and which of them were not measured. */
  readonly remarks: string[];
}

interface MeasuredAxis {
  readonly name: 'horizontal' | 'vertical';
  readonly total: number | null;
  readonly active: number | null;
  readonly sync: number | null;
  readonly porch: number | null;
  readonly porchRange: Range | null;
  /** No mode says how large the window is, so `active` is only what was lit. */
  readonly litOnly: boolean;
  /** How many of these make a frame. */
  readonly repeats: number;
}

export function linuxTimingOf(report: Report): MeasuredTiming {
  const video = mainOf(report.video);
  if (isUndersampled(report)) {
    throw refusal('the clock is too fast for the sample rate', 'Capture at a higher rate.');
  }
  if (!video) throw refusal('no video was found', 'Probe the clock, the syncs and a data lane.');
  if (video.clock === 'gated') {
    throw refusal('the clock stops in blanking, which a mode cannot say', 'See --json instead.');
  }
  const { clockHz } = video;
  if (clockHz === null)
    throw refusal(
      'the clock’s frequency is unknown',
      video.clock === 'none' ? 'Give --pixel-clock.' : 'Give --samplerate.',
    );

  const caveats: string[] = [];
  const horizontal = convert(caveats, {
    name: 'horizontal',
    total: video.clocksPerLine,
    active: video.hActive,
    sync: video.hSync,
    porch: video.hBackPorch,
    porchRange: video.hBackPorchRange,
    litOnly: video.mode === null,
    repeats: 1,
  });
  const vertical = convert(caveats, {
    name: 'vertical',
    total: video.linesPerField,
    active: video.vActive,
    sync: video.vSync,
    porch: video.vBackPorch,
    porchRange: video.vBackPorchRange,
    litOnly: video.mode === null,
    repeats: video.interlaced ? 2 : 1,
  });
  const { hsyncActive, vsyncActive, deActive, latchEdge, interlaced } = video;
  const perPixel = clocksPerPixel(report, video);
  const wire: Timing = {
    ...{ name: 'measured_mode', clockHz, h: horizontal, v: vertical },
    ...{ hsyncActive, vsyncActive, deActive, latchEdge, interlaced },
    busFormat: perPixel > 1 ? busFormatOf(video) : null,
  };
  const lacksFormat = perPixel !== 1 && wire.busFormat === null;
  const remarks = [
    ...remarksOf(report, video),
    ...remarksOnPixels(wire, perPixel),
    ...(lacksFormat ? ['Linux has no bus format for this bus.'] : []),
    ...caveats,
  ];
  return { timing: inPixels(wire, perPixel), remarks };
}

function convert(caveats: string[], measured: MeasuredAxis): Axis {
  const { name, repeats, porchRange } = measured;
  if (measured.total === null || measured.active === null) {
    const remedy =
      'Capture two whole fields of a picture that fills the screen, data lanes included.';
    throw refusal(`the ${name} ${measured.total ? 'active size' : 'period'} is unknown`, remedy);
  }
  const active = measured.active * repeats;
  const blanking = Math.round(measured.total * repeats) - active;

  if (measured.sync === null) {
    if (blanking < 1) throw refusal(`there is no ${name} blanking`, 'See --json instead.');
    caveats.push(
      `No ${name} sync was seen, so only the sum of its porches and sync, ${blanking}, ` +
        'is measured. The split is arbitrary.',
    );
    const back = (blanking - 1) >> 1;
    return { sync: 1, backPorch: back, active, frontPorch: blanking - 1 - back };
  }

  const wholeSync = Math.max(1, Math.round(measured.sync));
  if (Math.abs(wholeSync - measured.sync) > 0.01) {
    const width = formatNumber(measured.sync, 2);
    const unit = name === 'vertical' ? 'lines' : 'clocks';
    caveats.push(`The ${name} sync measured ${width} ${unit}, and is rounded to ${wholeSync}.`);
  }
  let { porch } = measured;
  if (porch === null && porchRange && measured.litOnly) {
    porch = porchRange.high;
    caveats.push(
      `The ${name} size and porches are those of the lit picture. A dark border would make ` +
        'the true size larger and the porches smaller.',
    );
  } else if (porch === null && porchRange) {
    porch = Math.round((Math.max(wholeSync, porchRange.low) + porchRange.high) / 2);
    caveats.push(
      `The ${name} back porch is NOT measured: the picture does not fill the window, and allows ` +
        `${porchRange.low - wholeSync} to ${porchRange.high - wholeSync}. This takes the middle.`,
    );
  }
  if (porch === null) {
    const remedy =
      'Probe DE, or send a picture that fills the screen with steady data in blanking.';
    throw refusal(`the ${name} back porch is unknown`, remedy);
  }
  const [sync, back] = [wholeSync * repeats, Math.round((porch - wholeSync) * repeats)];
  const front = blanking - sync - back;
  if (back < 0 || front < 0) {
    throw refusal(`the picture overlaps the ${name} sync`, 'See --json instead.');
  }
  return { sync, backPorch: back, active, frontPorch: front };
}

function remarksOf(report: Report, video: VideoStretch): string[] {
  const { capture, provenance, verdict } = report;
  const remarks = [
    `What the host sent in ${capture.name}, as measured by ${provenance.tool} ${provenance.version}.`,
    verdict === 'fail' && 'That capture fails its checks, so this timing may hold the fault.',
    report.video.length > 1 && 'The timing changes in the capture; this is the longest stretch.',
    video.clock === 'none' &&
      'No pixel clock was probed: its rate is the stated or the sample rate.',
    video.interlaced && 'Vertical values are for a frame of two fields.',
  ];
  return remarks.filter((remark) => remark !== false);
}

function clocksPerPixel({ signals }: Report, { encoding }: VideoStretch): number {
  const lanes = Object.keys(signals).filter((role) => /^d\d$/.test(role)).length;
  if (lanes === 0 || encoding === null) return 1;
  const [clocks, pixels] = pixelGroup({ encoding, lanes: (1 << Math.min(8, lanes)) - 1 });
  return clocks / pixels;
}

function busFormatOf({ encoding, byteOrder }: VideoStretch): string | null {
  const order = (byteOrder ?? 'CbYCrY').replace('Cb', 'U').replace('Cr', 'V');
  return encoding === 'yuv422' ? `${order}8_2X8` : ((encoding && BUS_FORMATS[encoding]) ?? null);
}

function refusal(reason: string, remedy: string): InputError {
  return new InputError(`Cannot give the timing in Linux’s terms: ${reason}.`, remedy);
}
