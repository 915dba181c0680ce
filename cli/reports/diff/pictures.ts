/** Compares the pictures that two reports kept. How many frames each has makes no difference. */
import { formatCount } from '../../../decoders/measure/quantities.ts';
import type { Image } from '../../../decoders/model/frame.ts';
import type { FrameSummary, Report } from '../../../decoders/report/report.ts';
import { decodePng } from '../png.ts';
import type { Outcome } from './comparison.ts';

interface Still extends Image {
  readonly index: number;
  readonly parity: FrameSummary['parity'];
  /** The odd field of a woven frame. */
  readonly isHalf: boolean;
}

interface Mismatch {
  readonly stills: readonly [Still, Still];
  readonly pixels: number;
  readonly where: string;
}

export function comparePictures(a: Report, b: Report): Outcome[] {
  const [first, second] = [a, b].map(stillsOf);
  const woven = [a, b]
    .filter((_, side) => [first, second][side].some(({ isHalf }) => isHalf))
    .map(
      ({ capture }) =>
        `Even fields: ${capture.name} was saved with --weave, and has only odd ones.`,
    );
  return [...compareStills(a, b, first, second), ...woven];
}

function compareStills(a: Report, b: Report, first: Still[], second: Still[]): Outcome[] {
  if (a.frames.length === 0 && b.frames.length === 0) return [];
  if (first.length === 0 || second.length === 0) {
    const { capture, evidence } = first.length === 0 ? a : b;
    const reason = evidence ? 'has no complete frame' : 'was saved without them; use --msgpack';
    return [`Pictures: ${capture.name} ${reason}.`];
  }
  const [lanesOfA, lanesOfB] = [a, b].map(({ signals }) =>
    Object.keys(signals)
      .filter((role) => /^[drgb]\d$/.test(role))
      .sort()
      .join(),
  );
  if (lanesOfA !== lanesOfB && !(a.commandBus && b.commandBus))
    return ['Pictures: the two sides probed different data lanes.'];

  // Each picture is held against the closest one of the other side.
  const all = first.flatMap((x) =>
    second.filter((y) => comparable(x, y)).map((y) => compare(x, y)),
  );
  all.sort((x, y) => x.pixels - y.pixels);
  const closest = [...first, ...second].flatMap((s) => all.find((m) => m.stills.includes(s)) ?? []);
  const worst = closest.sort((x, y) => x.pixels - y.pixels).at(-1);
  if (!worst) return ['Pictures: one side has only odd fields, the other only even ones.'];
  if (worst.pixels === 0) return [];
  if (worst.pixels <= doubtfulPixels(a) + doubtfulPixels(b)) {
    return [`Pictures: ${worst.where} differ, but sampling alone could do that.`];
  }
  const [inA, inB] = worst.stills.map((s) => `frame ${s.index}, ${s.width} × ${s.height}`);
  return [{ what: worst.where, a: inA, b: inB }];
}

function stillsOf({ evidence, frames }: Report): Still[] {
  // Memory builds up, so only its last frame says what the host meant to show.
  const last = frames.findLastIndex(({ complete }) => complete);
  return (evidence?.pictures ?? [])
    .filter(({ frame }) => (frames[frame].memory ? frame === last : frames[frame].complete))
    .map(({ frame, png }) => {
      const image = decodePng(png);
      const isHalf = !frames[frame].memory && frames[frame].height >= 2 * image.height - 1;
      return { ...image, index: frame, isHalf, parity: isHalf ? 'odd' : frames[frame].parity };
    });
}

/** How many pixels may be wrong through the analyzer's fault. */
function doubtfulPixels({ video, checks, frames }: Report): number {
  const all = frames.reduce((most, { width, height }) => Math.max(most, width * height), 0);
  if (video.some(({ clock }) => clock === 'none')) return all;
  // A bit that changed in the latching edge's own sample may be either; chroma serves two pixels.
  const bits = checks
    .filter(
      ({ id, status, worst }) =>
        id.startsWith('data.') && status !== 'fail' && worst && worst.low < 0,
    )
    .reduce((sum, { count, trials }) => sum + (count || trials), 0);
  return Math.min(all, 2 * bits);
}

function comparable(a: Still, b: Still): boolean {
  return a.parity === b.parity || a.parity === null || b.parity === null;
}

function compare(a: Still, b: Still): Mismatch {
  const stills = [a, b] as const;
  const { width, height } = a;
  if (width !== b.width || height !== b.height) return { stills, pixels: 2 ** 53, where: 'Size' };

  let [pixels, left, right, top, bottom] = [0, width, 0, height, 0];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 3) {
      const same = a.rgb[at] === b.rgb[at] && a.rgb[at + 1] === b.rgb[at + 1];
      if (same && a.rgb[at + 2] === b.rgb[at + 2]) continue;
      pixels++;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  const share = `${formatCount(pixels)} of ${formatCount(width * height)} pixels`;
  return { stills, pixels, where: `${share}, in x ${left} to ${right} and y ${top} to ${bottom}` };
}
