/** Rows of drawings over one time axis. The drawings stretch to any width; the text does not. */
import { type Markup, markup, type Part } from '../markup.ts';
import { short } from './parts.ts';

/** Each drawing's own coordinates. */
export const STRIP = { width: 1000, height: 20 };

export interface Strip {
  readonly label: string;
  readonly drawing: Part;
  /** The status by which the row stands out. */
  readonly status?: string;
  readonly note?: Part;
}

export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly format: (value: number) => string;
}

export function stripChart(description: string, strips: readonly Strip[], axis: Axis): Markup {
  const noted = strips.some(({ note }) => note);
  const rows = strips.map(
    ({ label, drawing, status, note }) => markup`<div class="strip ${status}"><b>${label}</b>
      <svg viewBox="0 0 ${STRIP.width} ${STRIP.height}" preserveAspectRatio="none" aria-hidden="true">${drawing}</svg>
      ${noted && markup`<span>${note}</span>`}</div>\n`,
  );
  const labels = ticksOf(axis).map(({ value, minor }) => {
    const percent = short((100 * (value - axis.from)) / (axis.to - axis.from));
    return markup`<span class="${minor && 'minor'}" style="left:${percent}%">${value && axis.format(value)}</span>`;
  });
  return markup`<div class="strips ${noted && 'noted'}" role="group" aria-label="${description}">
    ${rows}<div class="axis">${labels}</div></div>`;
}

/** Where a value lies in a drawing, held to its edges. */
export function xOf(value: number, { from, to }: Axis): number {
  return short(STRIP.width * Math.min(1, Math.max(0, (value - from) / (to - from))));
}

/** Never so narrow that it cannot be seen. */
export function band(kind: string, from: number, to: number, axis: Axis): Markup {
  const x = xOf(from, axis);
  return markup`<rect class="${kind}" x="${x}" width="${short(Math.max(3, xOf(to, axis) - x))}" height="${STRIP.height}"/>`;
}

export function rule(kind: string, value: number, axis: Axis): Markup {
  return markup`<path class="${kind}" d="M${xOf(value, axis)} 0v${STRIP.height}"/>`;
}

/** Up to eight round values. A narrow screen drops the minor ones. */
function ticksOf({ from, to }: Axis): { value: number; minor: boolean }[] {
  const least = (to - from) / 8;
  if (!(least > 0)) return [];
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => ({
    value: (first + i) * step,
    minor: (first + i) % 2 !== 0,
  }));
}
