/** The chosen frames, each beside its whole raster. */
import { formatCount, formatQuantity, formatTime } from '../../../decoders/measure/quantities.ts';
import type {
  FrameSummary,
  Picture,
  Raster,
  Rectangle,
  Report,
} from '../../../decoders/report/report.ts';
import { type Markup, markup, type Part } from '../markup.ts';
import { reducedPng } from '../png.ts';
import { describeFold } from '../wording/facts.ts';
import { bounded, dataUrl, KB, legend, type Section, short } from './parts.ts';

const SECTION_BYTES = 2600 * KB;
/** Three of these, in base 64, fit the section: the first frame is never left out. */
const IMAGE_BYTES = 620 * KB;
const ZOOMS = [1, 2, 4, 8];

export function framesSection({ frames, evidence }: Report): Section | null {
  if (frames.length === 0) return null;
  const section = { id: 'frames', title: 'Frames' };
  const total = formatCount(frames.length, 'frame');
  if (!evidence) {
    const body = markup`<p class="aside">The capture holds ${total}, but this page was made from a
      report without pictures. Pictures and waveforms need <code>--msgpack</code>, or
      <code>--html</code> at the time of the analysis.</p>`;
    return { ...section, body };
  }

  const { shown } = bounded(evidence.pictures, SECTION_BYTES, 'frame', (picture) =>
    frameCard(picture, frames[picture.frame]),
  );
  const chosen = markup`<p class="aside">This page keeps ${shown.length} of the capture’s ${total}.
    <code>--frames</code> saves them all.</p>`;
  const zooms = ZOOMS.map(
    (zoom) => markup`<label><input type="radio" name="zoom" id="zoom-${zoom}">${zoom}×</label>`,
  );
  const body = markup`<div class="controls">
    <div class="choices" role="radiogroup" aria-label="Zoom">
    <label><input type="radio" name="zoom" id="zoom-fit" checked>Fit</label>${zooms}</div>
    <label><input type="checkbox" id="marks" checked> Marks</label>
    </div>
    ${shown.length < frames.length && chosen}${shown}`;
  return { ...section, body };
}

function frameCard(
  { frame: index, reason, png, panelPng, raster }: Picture,
  frame: FrameSummary,
): Markup {
  const about = [
    `${frame.width} × ${frame.height}`,
    !frame.memory && `field ${frame.field}${frame.parity ? ` (${frame.parity})` : ''}`,
    frame.timeNs !== null && `at ${formatTime(frame.timeNs)}`,
    !frame.complete && 'incomplete',
    frame.memory?.canTear && 'can tear',
    describeFold(frame),
    (frame.folded?.seenShare ?? 1) < 1 && 'the rest in magenta',
  ];
  // The raster is stretched so that its window has the frame's own size.
  const { window } = raster;
  const rasterSize = frame.memory
    ? { width: raster.clocks, height: raster.lines }
    : {
        width: (raster.clocks * frame.width) / (window.width || raster.clocks),
        height: (raster.lines * frame.height) / (window.height || raster.lines),
      };
  return markup`<article class="card frame">
    <h3>Frame ${index} <small>${about.filter(Boolean).join(', ')} · ${reason}</small></h3>
    <div class="views">
    ${view(frame.memory ? 'As the host drew it' : 'On the wire', png, frame.memory ? sizeOf(png) : frame)}
    ${panelPng && view('As the panel would show it', panelPng, sizeOf(panelPng))}
    ${view(frame.memory ? 'The controller’s memory' : 'The whole raster, blanking included', raster.png, rasterSize, marks(raster))}
    </div>
    ${frame.memory ? memoryLegend(raster) : rasterLegend(raster)}
    </article>`;
}

type Size = Pick<Rectangle, 'width' | 'height'>;

function sizeOf(png: Uint8Array): Size {
  const header = Buffer.alloc(24);
  header.set(png.subarray(0, 24));
  return { width: header.readUInt32BE(16), height: header.readUInt32BE(20) };
}

function view(caption: string, png: Uint8Array, { width, height }: Size, overlay?: Markup): Markup {
  const reduced = reducedPng(png, IMAGE_BYTES);
  const shape = short(width / Math.max(1, height));
  return markup`<figure style="--w:${short(width)};--h:${short(height)};--shape:${shape}">
    <div class="viewport" tabindex="0"><div class="stage">
    <img src="${dataUrl(reduced)}" alt="${caption}">${overlay}</div></div>
    <figcaption>${caption}${reduced !== png && ' (reduced, to keep the page small)'}</figcaption>
    </figure>`;
}

function marks(raster: Raster): Markup {
  const { clocks, lines, hSync, vSync, window, expectedWindow, faultyLines } = raster;
  const box = (kind: string, { x, y, width, height }: Rectangle): Markup =>
    markup`<rect class="${kind}" x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}"/>`;
  // Beside the picture rather than over it, since every line may be at fault.
  const flag = clocks * 0.025;
  const flags = runsOf(faultyLines, lines).map(({ y, height }) =>
    box('faulty', { x: clocks - flag, y, width: flag, height }),
  );
  const blanking = `M0 0H${clocks}V${lines}H0ZM${window.x} ${window.y}h${window.width}v${window.height}h${-window.width}Z`;
  return markup`<svg class="marks" viewBox="0 0 ${clocks} ${lines}" preserveAspectRatio="none" aria-hidden="true">
    <path class="porch" d="${blanking}"/>
    ${hSync !== null && box('sync', { x: 0, y: 0, width: hSync, height: lines })}
    ${vSync !== null && box('sync', { x: 0, y: 0, width: clocks, height: vSync })}
    ${box('window', window)}${expectedWindow && box('expected', expectedWindow)}${flags}</svg>`;
}

/** Neighbours are joined, as are lines too close for a screen to part. */
function runsOf(faultyLines: readonly number[], lines: number): { y: number; height: number }[] {
  const runs: { y: number; height: number }[] = [];
  for (const y of faultyLines.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && y - (run.y + run.height) <= lines / 600) run.height = y + 1 - run.y;
    else runs.push({ y, height: 1 });
  }
  return runs;
}

function memoryLegend({ window, expectedWindow }: Raster): Part {
  const place = ({ x, y, width, height }: Rectangle): string =>
    `${width} × ${height} from column ${x}, row ${y}`;
  return legend([
    ['window', `Written: ${place(window)}`],
    expectedWindow !== null && ['expected', `Glass: ${place(expectedWindow)}`],
  ]);
}

function rasterLegend({
  clocks,
  lines,
  hSync,
  vSync,
  window,
  expectedWindow,
  faultyLines,
}: Raster): Part {
  const place = ({ x, y, width, height }: Rectangle): string =>
    `${width} clocks × ${height} lines from clock ${x}, line ${y}`;
  const syncs = [
    hSync !== null && hSync > 0 && `HSYNC ${formatQuantity(hSync, 'clocks')}`,
    vSync !== null && `VSYNC ${vSync < 1 ? 'under a line' : formatQuantity(vSync, 'lines')}`,
  ].filter(Boolean);
  const count = formatCount(faultyLines.length, 'faulty line');
  return legend([
    ['window', `Picture: ${place(window)}`],
    expectedWindow !== null && ['expected', `Panel expects: ${place(expectedWindow)}`],
    syncs.length > 0 && ['sync', syncs.join(', ')],
    ['porch', `Porches, in a raster of ${clocks} clocks × ${lines} lines`],
    faultyLines.length > 0 && ['faulty', `${count}, flagged at the right edge`],
  ]);
}
