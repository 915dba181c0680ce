/** The part of a field to draw: where the host put its picture, and where the panel looks for it. */
import type { Extent, Field } from '../buses/pixel/field.ts';
import { MOST_CLOCKS } from '../buses/pixel/framing/field-builder.ts';
import type { ByteOrder } from '../model/video.ts';
import { type Expectation, isKnown } from '../panels/expectation.ts';
import { MOST_STRAY_LINES, rowsWhere } from '../pictures/picture-extent.ts';
import { bestStart, sizeOf } from '../pictures/placement.ts';
import type { Rectangle } from '../report/report.ts';
import type { Scene } from './mode-detector.ts';

/** The size of the mode's window; null where no mode, or no pixel clock, says. */
export function activeSize({
  candidate,
  expectation,
  run,
}: Pick<Scene, 'candidate' | 'expectation' | 'run'>): {
  clocks: number | null;
  lines: number | null;
} {
  return {
    clocks: run.format.clock.kind === 'absent' ? null : (candidate?.mode.activeClocks ?? null),
    lines: expectation?.settings.activeLines?.value ?? candidate?.activeLines ?? null,
  };
}

function expectedTop({ settings }: Expectation, { parity }: Pick<Field, 'parity'>): number | null {
  return (parity === 'even' ? settings.vStartEven : settings.vStartOdd)?.value ?? null;
}

/** What the registers say, with luma on the clocks where the wire has it. */
export function byteOrderOf(scene: Scene): ByteOrder {
  const { picture, seen, expectation } = scene;
  const expected = expectation?.settings.byteOrder?.value ?? 'CbYCrY';
  const [width, { clocks }] = [sizeOf(picture.columns), activeSize(scene)];
  const isFilled = picture.evidence === 'marks' || (width !== null && width === (clocks ?? width));
  const start = isFilled ? picture.columns?.start : expectation?.settings.hStart?.value;
  const isTrusted =
    isFilled || !expectation?.settings.byteOrder || !isKnown(expectation.settings.byteOrder);
  if (seen.clues.lumaClock === null || start === undefined || !isTrusted) return expected;
  const isBlueFirst = expected.indexOf('Cb') < expected.indexOf('Cr');
  if ((seen.clues.lumaClock - start) % 2 === 0) return isBlueFirst ? 'YCbYCr' : 'YCrYCb';
  return isBlueFirst ? 'CbYCrY' : 'CrYCbY';
}

/**
 * The columns that the picture is seen to cover, with the one clock at either end that looks like
 * blanking even in a full picture: the dummy byte, or grey chroma.
 */
export function coveredColumns(scene: Scene): Extent | null {
  const { picture, encoding } = scene;
  const columns = withoutStrays(scene);
  const lacksOne =
    columns &&
    picture.evidence === 'data' &&
    sizeOf(columns) === (activeSize(scene).clocks ?? 0) - 1;
  if (!lacksOne || (encoding !== 'rgb-dummy' && encoding !== 'yuv422')) return columns;
  const leads = encoding === 'yuv422' && byteOrderOf(scene).startsWith('C');
  return leads ? { ...columns, start: columns.start - 1 } : { ...columns, end: columns.end + 1 };
}

/** Where a line or two alone make the picture too wide for the window, what the rest cover. */
function withoutStrays(scene: Scene): Extent | null {
  const { columns, lines, evidence } = scene.picture;
  const size = activeSize(scene).clocks ?? Infinity;
  if (evidence !== 'data' || (sizeOf(columns) ?? 0) <= size || lines.length <= 4 * MOST_STRAY_LINES)
    return columns;
  const start = Int32Array.from(lines, (line) => line.start).sort()[MOST_STRAY_LINES];
  const end = Int32Array.from(lines, (line) => line.end).sort()[
    lines.length - 1 - MOST_STRAY_LINES
  ];
  return end - start <= size ? { start, end } : columns;
}

/** Null where the field holds nothing to draw. */
export function wireWindow(scene: Scene): Rectangle | null {
  const { field, picture } = scene;
  if (picture.evidence === 'marks') return rectangle(picture.columns, picture.rows);
  if (picture.lineClocks === null || (picture.evidence === 'blank' && !field.complete)) return null;
  return rectangle(wireColumns(scene, picture.lineClocks), wireRows(scene));
}

function wireColumns(scene: Scene, lineClocks: number): Extent {
  const { expectation, candidate, covered, run } = scene;
  const { clocks } = activeSize(scene);
  if (clocks !== null) {
    const preferred = expectation
      ? expectation.settings.hStart?.value
      : candidate?.usualStart.clock;
    return place(coveredColumns(scene), clocks, preferred ?? null);
  }
  // Where the clock runs for pixels only, every clock is one.
  return (
    (run.format.clock.kind === 'gated' ? null : covered.columns) ?? { start: 0, end: lineClocks }
  );
}

function wireRows(scene: Scene): Extent | null {
  const { field, picture, expectation, candidate, covered, encoding } = scene;
  const { lines } = activeSize(scene);
  const clocked = rowsWhere(field, ({ clocks }) => clocks > 0);
  if (lines === null) {
    // Monochrome glass has no blanking level: a line of zeros is as much picture as any other.
    if (encoding.startsWith('mono') && scene.run.format.clock.kind === 'gated') return clocked;
    return (field.numbered ? covered.rows : picture.rows) ?? clocked;
  }
  if (field.numbered) {
    return place(
      picture.rows,
      lines,
      expectation ? expectedTop(expectation, field) : (candidate?.usualStart.line ?? null),
    );
  }
  // With its start cut off, a field is best aligned by the last line of its picture.
  const end = (picture.rows ?? clocked)?.end ?? 0;
  return { start: end - lines, end };
}

/** Null where the panel follows DE or the codes, or the profile does not say. */
export function panelWindow(scene: Scene, expectation: Expectation): Rectangle | null {
  const mode = scene.programmed?.mode;
  const wire = wireWindow(scene);
  if (!mode || !wire || followsMarks(scene)) return null;
  const { hStart, activeLines } = expectation.settings;
  const top = scene.field.numbered ? expectedTop(expectation, scene.field) : null;
  return {
    x: hStart?.value ?? wire.x,
    y: top ?? wire.y,
    width: mode.activeClocks,
    height: activeLines?.value ?? wire.height,
  };
}

/** Whether the mode takes its window from DE or SAV, rather than counting from the syncs. */
export function followsMarks({ candidate, seen }: Pick<Scene, 'candidate' | 'seen'>): boolean {
  return seen.has.some(
    (framing) => framing !== 'sync' && (candidate?.mode.framing.includes(framing) ?? true),
  );
}

function place(seen: Extent | null, size: number, preferred: number | null): Extent {
  const start = bestStart(seen, size, preferred);
  return { start, end: start + size };
}

function rectangle(columns: Extent | null, rows: Extent | null): Rectangle | null {
  if (!columns || !rows || columns.end <= columns.start || rows.end <= rows.start) return null;
  // Noise on DE can mark a window far larger than any field.
  if ((columns.end - columns.start) * (rows.end - rows.start) > 4 * MOST_CLOCKS) return null;
  return {
    x: columns.start,
    y: rows.start,
    width: columns.end - columns.start,
    height: rows.end - rows.start,
  };
}
