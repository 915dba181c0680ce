/** A picture that slips or leans while the syncs stay steady: the host's memory is out of step. */
import { formatCount, formatNumber, formatTime } from '../../measure/quantities.ts';
import { groupBy } from '../../measure/statistics.ts';
import type { PictureShift } from '../../raster/shift-meter.ts';
import type { Place } from '../../report/report.ts';
import type { Analyzer } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { momentAt } from '../places.ts';

const UNDERRUN = {
  effect: 'The picture sits to one side, with its edge wrapped round.',
  advice: [
    'The host’s memory has probably fallen behind its display: lower the pixel clock, give the display’s DMA priority or a bounce buffer, and restart it at each VSYNC.',
  ],
};

type Wording = Pick<Finding, 'headline' | 'message' | 'effect' | 'advice'>;

const WORDINGS: Record<PictureShift['kind'], (by: string, since: string) => Wording> = {
  slip: (by, since) => ({
    ...UNDERRUN,
    headline: `The picture slips ${by}`,
    message: `From ${since}, the picture lies ${by} of where it was, though the syncs keep their timing.`,
  }),
  offset: (by, since) => ({
    ...UNDERRUN,
    headline: `The picture looks shifted ${by}`,
    message: `Each row runs on into the next, and the picture's own edge stands ${by} of the window's. It is already so at ${since}.`,
  }),
  lean: (by, since) => ({
    headline: `The picture leans ${by} a row`,
    message: `From ${since}, each row lies ${by} of the one above, and wraps round at the edge.`,
    effect: 'Vertical edges lean.',
    advice: [
      'Make the line stride (pitch) of the host’s display controller that of the frame buffer as it is drawn, padding included.',
    ],
  }),
};

export function checkShifts(shifts: readonly PictureShift[], analyzer: Analyzer): Finding[] {
  return [...groupBy(shifts, ({ kind }) => kind)].map(([kind, own]) => {
    const places = own.map(({ tick }) => momentAt(tick, analyzer));
    const [first, ...later] = own.map(({ pixels }) => distanceOf(pixels));
    const wording = WORDINGS[kind](first, sinceOf(places[0]));
    const again = later.length > 0 ? ` It slips again by ${later.join(', then by ')}.` : '';
    return makeFinding({
      id: 'picture.shift',
      title: 'Picture shift',
      status: 'warn',
      ...wording,
      message: wording.message + again,
      count: own.length,
      places,
    });
  });
}

function distanceOf(pixels: number): string {
  const size = Math.abs(pixels);
  const amount = Number.isInteger(size)
    ? formatCount(size, 'pixel')
    : `${formatNumber(size, 4)} pixels`;
  return `${amount} ${pixels > 0 ? 'right' : 'left'}`;
}

function sinceOf({ field, line, timeNs }: Place): string {
  return `line ${line ?? 0} of field ${field ?? 0}${timeNs === null ? '' : ` (${formatTime(timeNs)})`}`;
}
