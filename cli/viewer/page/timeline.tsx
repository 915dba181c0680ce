/** The whole capture in one strip, and the buttons that step and play through its frames. */
import { batch, effect, signal } from '@preact/signals';
import { scaleLinear } from 'd3-scale';
import type { JSX } from 'preact';
import type { Span } from '../../../captures/capture.ts';
import type { Size } from '../../../decoders/model/glass.ts';
import { drag, fill, palette, type Pen, toneOf, useCanvas, zoomOf } from './canvas.ts';
import { IconButton } from './controls.tsx';
import { chooseFinding, goTo, jumps, showFrame, zoom } from './navigation.ts';
import { painted } from './picture/image.ts';
import { clamp, cursorA, frame, frameIndex, lengthOf, tab, visible } from './position.ts';
import { scene } from './server.ts';
import { lengthsOf } from './times.ts';

const LANES = { findings: [1, 9], frames: [11, 14], commands: [27, 6] } as const;
const MARKER_REACH = 5;
/** Frames play at the capture's own pace, within these bounds. */
const FRAME_MS = { least: 16, most: 500, untimed: 100 };

const size = signal<Size>({ width: 0, height: 0 });
const isPlaying = signal(false);

export function togglePlaying(): void {
  const last = scene().frames.length - 1;
  if (!isPlaying.value && frameIndex.value === last) showFrame(0);
  isPlaying.value = !isPlaying.value && last > 0;
}

// Each frame waits to be seen, so that a slow machine skips none.
effect(() => {
  if (!isPlaying.value || painted.value?.frame !== frameIndex.value) return undefined;
  const { frames, tickNs } = scene();
  const next = frameIndex.value + 1;
  if (next >= frames.length) {
    isPlaying.value = false;
    return undefined;
  }
  const ms =
    tickNs === null
      ? FRAME_MS.untimed
      : ((frames[next].tick - frames[next - 1].tick) * tickNs) / 1e6;
  const timer = setTimeout(showFrame, clamp(ms, FRAME_MS.least, FRAME_MS.most), next);
  return () => {
    clearTimeout(timer);
  };
});

export function Timeline(): JSX.Element {
  const canvas = useCanvas(size, drawTimeline);
  const { frames, span } = scene();
  const index = frameIndex.value;
  return (
    <section class="pane timeline" aria-label="Timeline">
      {frames.length > 0 && (
        <>
          <div class="buttons">
            <IconButton
              icon="previous"
              label="Previous frame (,)"
              disabled={index === 0}
              onClick={() => {
                showFrame(index - 1);
              }}
            />
            <IconButton
              icon={isPlaying.value ? 'pause' : 'play'}
              label={`${isPlaying.value ? 'Stop' : 'Play'} (Space)`}
              disabled={frames.length < 2}
              onClick={togglePlaying}
            />
            <IconButton
              icon="next"
              label="Next frame (.)"
              disabled={index === frames.length - 1}
              onClick={() => {
                showFrame(index + 1);
              }}
            />
          </div>
          <label>
            Frame{' '}
            <input
              type="number"
              min={0}
              max={frames.length - 1}
              value={index}
              onChange={({ currentTarget }) => {
                showFrame(Math.floor(currentTarget.valueAsNumber || 0));
              }}
            />
          </label>
        </>
      )}
      <canvas
        ref={canvas}
        role="img"
        title="The whole capture. From the top: findings, frames and commands."
        {...{ onPointerDown, onWheel }}
      />
      <span class="hint">{lengthsOf(lengthOf(span), 4)[0]}</span>
    </section>
  );
}

function scaleOf(): ReturnType<typeof scaleLinear<number>> {
  const { span } = scene();
  return scaleLinear([span.tick, span.endTick], [MARKER_REACH, size.value.width - MARKER_REACH]);
}

/** The places of all that is wrong. */
function markers(): { finding: number; place: number; x: number; status: string }[] {
  const xOf = scaleOf();
  return scene().findings.flatMap(({ status, places }, finding) =>
    ['fail', 'warn', 'inconclusive'].includes(status)
      ? places.map(({ tick }, place) => ({ finding, place, status, x: xOf(tick) }))
      : [],
  );
}

function drawTimeline(pen: Pen, { height }: Size): void {
  const { frames, commands, unlisted, gaps, span } = scene();
  const { well, soft, link, warn, ink, pass, line } = palette.value;
  const xOf = scaleOf();
  const bar = (
    { tick, endTick }: Span,
    [top, tall]: readonly number[],
    colour: string,
    opacity: number,
  ): number => {
    const [left, width] = [Math.floor(xOf(tick)), Math.floor(xOf(endTick)) - Math.floor(xOf(tick))];
    fill(pen, colour, opacity, left, top, width > 3 ? width - 1 : Math.max(1, width), tall);
    return width;
  };
  bar(span, [LANES.frames[0], height - LANES.frames[0]], well, 1);
  for (const gap of gaps) bar(gap, [0, height], line, 1);
  for (const [index, each] of frames.entries()) {
    const isShown = each === frame.value;
    const width = bar(
      each,
      LANES.frames,
      isShown ? pass : soft,
      isShown ? 0.45 : each.isComplete ? 0.3 : 0.14,
    );
    const texts = [`frame ${index}`, String(index)];
    const text = width > 10 && texts.find((name) => pen.measureText(name).width < width - 4);
    pen.fillStyle = ink;
    if (text)
      pen.fillText(text, xOf(each.tick) + width / 2, LANES.frames[0] + LANES.frames[1] / 2 + 0.5);
  }
  for (const run of unlisted) bar(run, LANES.commands, link, 1);
  let drawnTo = -1;
  for (const command of commands) {
    const [right, isOdd] = [Math.floor(xOf(command.endTick)), command.remarks.length > 0];
    if (right > drawnTo || isOdd) bar(command, LANES.commands, isOdd ? warn : link, 1);
    drawnTo = right;
  }
  // The first finding matters most, and so comes on top.
  for (const { x, status } of markers().reverse()) {
    const [top, tall] = LANES.findings;
    pen.fillStyle = toneOf(status);
    pen.fill(new Path2D(`M${x - 4} ${top}h8l-4 ${tall}z`));
  }
  const [left, right] = [visible.value.tick, visible.value.endTick].map((tick) =>
    xOf(clamp(tick, span.tick, span.endTick)),
  );
  const box = [
    Math.floor(left) - 1.5,
    LANES.frames[0] - 1.5,
    Math.ceil(right - left) + 3,
    height - LANES.frames[0] + 1,
  ] as const;
  fill(pen, link, 0.12, ...box);
  pen.strokeStyle = link;
  pen.strokeRect(...box);
  fill(pen, ink, 1, Math.floor(xOf(cursorA.value)), LANES.frames[0], 1, height);
}

function onPointerDown(event: PointerEvent): void {
  const { offsetX, offsetY } = event;
  const onMove = (dx: number): void => {
    goTo(scaleOf().invert(offsetX + dx), lengthOf(visible.value));
  };
  const onClick = (): void => {
    const near = markers()
      .sort((a, b) => Math.abs(a.x - offsetX) - Math.abs(b.x - offsetX))
      .at(0);
    if (!near || offsetY > LANES.frames[0] || Math.abs(near.x - offsetX) > MARKER_REACH) {
      batch(() => {
        onMove(0);
        jumps.value++;
      });
      return;
    }
    tab.value = 'findings';
    chooseFinding(near.finding, near.place);
  };
  drag(event, { onMove, onClick });
}

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  zoom(zoomOf(event));
}
