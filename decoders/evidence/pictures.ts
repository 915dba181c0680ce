/** Chooses the few frames that a report keeps, and draws each with its raster. */
import { panelView, rasterCrop, viewOf, type ViewOptions, wireView } from '../frames/views.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { panelWindow, wireWindow } from '../modes/windows.ts';
import { encodePng } from '../pictures/png.ts';
import type { FrameSummary, Picture, Report } from '../report/report.ts';
import { granted, type Wish } from './wishes.ts';

const MOST_PICTURES = 6;

export interface Choice {
  readonly frame: number;
  readonly field: number;
  readonly reason: string;
}

/** The first of each parity, then those that show a cause, then the first after each change. */
export function chooseFrames({ frames, causes, checks, video }: Report): Choice[] {
  const first = (test: (frame: FrameSummary) => boolean): number => frames.findIndex(test);
  const wishes: Wish[] = [
    [first(({ complete }) => complete), 'the first complete frame'],
    [first(({ complete, parity }) => complete && parity === 'odd'), 'the first odd field'],
    [first(({ complete, parity }) => complete && parity === 'even'), 'the first even field'],
    ...causes.map((cause): Wish => {
      const { title, places, count, trials } = checks[cause.checks[0]];
      // A fault that is nearly everywhere shows in the first complete frame, too.
      const shows = (frame: FrameSummary): boolean =>
        frame.field === places.at(0)?.field && (frame.complete || count < trials / 2);
      return [first(shows), `the worst place of “${title}”`];
    }),
    ...video
      .slice(1)
      .map(({ startNs }): Wish => [
        first(({ complete, timeNs }) => complete && (timeNs ?? -1) >= Math.floor(startNs ?? 0)),
        'the first frame after a change of settings',
      ]),
  ];
  const found = granted(wishes, MOST_PICTURES);
  if (found.length === 0 && frames.length > 0)
    found.push([0, 'the capture holds no complete frame']);
  return found.map(([frame, reason]) => ({ frame, field: frames[frame].field, reason }));
}

export function pictureOf(
  field: DecodedField,
  { frame, reason }: Choice,
  faultyLines: number[],
  options: ViewOptions,
): Picture | null {
  const { expectation, format } = field;
  const [window, wire] = [wireWindow(field), wireView(field, options)?.paint()];
  if (!window || !wire) return null;
  const raster = rasterCrop(field, window, options);
  const glass = panelView(field, options)?.paint();
  const lineTicks = format.lineTicks;
  return {
    frame,
    reason,
    png: encodePng(wire),
    panelPng: glass && Buffer.compare(glass.rgb, wire.rgb) !== 0 ? encodePng(glass) : null,
    raster: {
      png: encodePng(viewOf(field, raster).paint()),
      clocks: raster.window.width,
      lines: raster.window.height,
      hSync: field.lines.at(0)?.sync?.clocks ?? null,
      vSync: field.sync && lineTicks ? Number((field.sync.ticks / lineTicks).toPrecision(2)) : null,
      window,
      expectedWindow: expectation && panelWindow(field, expectation),
      faultyLines,
    },
  };
}
