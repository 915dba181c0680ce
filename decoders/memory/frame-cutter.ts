/** Says where a viewer would see a new picture, whether the host sends screens, bands or small updates. */
import type { Rectangle } from '../report/report.ts';
import { overlap, pixelsIn, union } from './rectangles.ts';

/** A controller refreshes its glass about this often, so the eye sees nothing briefer. */
const REFRESH_NS = 16e6;
/** A host that rests this long has finished an update: it is most of a frame at 60 Hz. */
const REST_NS = 10e6;
/** Rendering the next band may take a slow host this long. */
const BAND_NS = 250e6;
/** A window of this many pixels is a picture by itself, however soon it is sent again. */
export const PICTURE_PIXELS = 1024;
/** Further parts of a frame are joined to the last. */
const PARTS_KEPT = 16;

export class FrameCutter {
  private parts: Rectangle[] = [];
  private last: Rectangle | null = null;
  private startTick = NaN;
  private endTick = NaN;

  /** With no times, only repeated windows part frames. */
  constructor(private readonly tickNs: number | null) {}

  start(tick: number): void {
    this.parts = [];
    this.last = null;
    this.startTick = this.endTick = tick;
  }

  addDrawn(drawn: Rectangle | null, endTick: number): void {
    this.endTick = endTick;
    if (!drawn) return;
    const joins = this.isNextBand(drawn) || this.parts.length === PARTS_KEPT;
    this.parts.push(union(joins ? (this.parts.pop() ?? null) : null, drawn));
    this.last = drawn;
  }

  /** Whether a write to this window, from this tick on, belongs to the next frame. */
  cutsAt(tick: number, area: Rectangle): boolean {
    if (this.isNextBand(area)) return this.nsSince(this.endTick, tick) >= BAND_NS;
    if (this.hasRested(tick)) return true;
    if (!this.parts.some((part) => overlap(part, area))) return false;
    const [{ x, y, width }] = this.parts;
    const startsOver = area.x === x && area.y === y && area.width === width;
    return (
      (startsOver && pixelsIn(area) >= PICTURE_PIXELS) ||
      this.nsSince(this.startTick, tick) >= REFRESH_NS
    );
  }

  hasRested(tick: number): boolean {
    return this.nsSince(this.endTick, tick) >= REST_NS;
  }

  private isNextBand({ x, y, width, height }: Rectangle): boolean {
    const { last } = this;
    if (!last) return false;
    const isBelow = x === last.x && width === last.width && y === last.y + last.height;
    return isBelow || (y === last.y && height === last.height && x === last.x + last.width);
  }

  private nsSince(from: number, to: number): number {
    return (to - from) * (this.tickNs ?? 0);
  }
}
