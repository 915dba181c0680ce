/** The part of a field to draw: where the host put its picture, and where the panel looks for it. */
import type { Extent, Field } from '../buses/pixel/field.ts';
import { MOST_CLOCKS } from '../buses/pixel/framing/field-builder.ts';
import { isAnotherTiming } from '../hosts/timing/on-the-wire.ts';
import type { ByteOrder } from '../model/video.ts';
import { type Expectation, isBeingSetUp, isKnown } from '../panels/expectation.ts';
import { MOST_STRAY_LINES, rowsWhere } from '../pictures/picture-extent.ts';
import { YUV_BLANK_CHROMA } from '../pictures/pixel-clues.ts';
import { bestStart, sizeOf, widened } from '../pictures/placement.ts';
import type { Rectangle } from '../report/report.ts';
import type { DecodedField, VideoMode } from './mode-detector.ts';

/** The size of a mode's window; null where no mode, or no pixel clock, says. */
export type ActiveSize = Readonly<Record<'clocks' | 'lines', number | null>>;

export function activeSize(mode: VideoMode): ActiveSize {
  const { candidate, format } = mode;
  const own = hostWindow(mode);
  return {
    clocks:
      format.clock.kind === 'absent' ? null : (own?.width ?? candidate?.mode.activeClocks ?? null),
    lines: own?.height ?? linesOf(mode),
  };
}

/** A controller without memory drives glass of any height, so only what its init sets says anything. */
function linesOf({ candidate, expectation }: VideoMode): number | null {
  const lines = expectation?.settings.activeLines;
  if (
    lines &&
    expectation.panel.controller?.memory === null &&
    (!isKnown(lines) || isBeingSetUp(expectation))
  )
    return null;
  return lines?.value ?? candidate?.activeLines ?? null;
}

/** With no panel, the host's configuration says where the picture is. */
function hostWindow({ asked, expectation, seen }: VideoMode): Rectangle | null {
  if (!asked || expectation || isAnotherTiming(asked, seen.lineClocks)) return null;
  const { h, v } = asked.wire;
  return {
    x: h.sync + h.backPorch,
    y: Math.floor(v.sync + v.backPorch),
    width: h.active,
    height: Math.ceil(v.active),
  };
}

function expectedTop({ settings }: Expectation, { parity }: Pick<Field, 'parity'>): number | null {
  return (parity === 'even' ? settings.vStartEven : settings.vStartOdd)?.value ?? null;
}

/** What the registers say, with luma on the clocks where the wire has it. */
export function byteOrderOf(field: DecodedField): ByteOrder {
  const { picture, seen, expectation } = field;
  const expected = expectation?.settings.byteOrder?.value ?? 'CbYCrY';
  const [width, { clocks }] = [sizeOf(picture.columns), activeSize(field)];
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
export function coveredColumns(field: DecodedField): Extent | null {
  const { picture } = field;
  const columns = withoutStrays(field);
  const lacksOne =
    columns &&
    picture.evidence === 'data' &&
    sizeOf(columns) === (activeSize(field).clocks ?? 0) - 1;
  const side = lacksOne ? hiddenSide(field, columns) : null;
  return columns && side ? widened(columns, side) : columns;
}

/** The end at which the encoding itself has a clock that looks like this field's blanking. */
function hiddenSide(field: DecodedField, { end }: Extent): keyof Extent | null {
  const { blanking } = field.picture;
  if (field.encoding === 'yuv422' && blanking?.includes(YUV_BLANK_CHROMA))
    return byteOrderOf(field).startsWith('C') ? 'start' : 'end';
  if (field.encoding !== 'rgb-dummy') return null;
  const { dummyClock } = field.seen.clues;
  if (dummyClock === (end - 1) % 4) return 'start';
  return dummyClock === end % 4 || blanking?.[0] === 0 ? 'end' : null;
}

/** Where a line or two alone make the picture too wide for the window, what the rest cover. */
function withoutStrays(field: DecodedField): Extent | null {
  const { columns, lines, evidence } = field.picture;
  const size = activeSize(field).clocks ?? Infinity;
  if (evidence !== 'data' || (sizeOf(columns) ?? 0) <= size || lines.length <= 4 * MOST_STRAY_LINES)
    return columns;
  const start = Int32Array.from(lines, (line) => line.start).sort()[MOST_STRAY_LINES];
  const end = Int32Array.from(lines, (line) => line.end).sort()[
    lines.length - 1 - MOST_STRAY_LINES
  ];
  return end - start <= size ? { start, end } : columns;
}

/** Null where the field holds nothing to draw. */
export function wireWindow(field: DecodedField): Rectangle | null {
  const { picture } = field;
  if (picture.evidence === 'marks') return rectangle(picture.columns, picture.rows);
  if (picture.lineClocks === null || (picture.evidence === 'blank' && !field.complete)) return null;
  return rectangle(wireColumns(field, picture.lineClocks), wireRows(field));
}

function wireColumns(field: DecodedField, lineClocks: number): Extent {
  const { expectation, candidate, covered, format } = field;
  const { clocks } = activeSize(field);
  if (clocks !== null) {
    const preferred = expectation
      ? expectation.settings.hStart?.value
      : (hostWindow(field)?.x ?? candidate?.usualStart.clock);
    return place(coveredColumns(field), clocks, preferred ?? null);
  }
  // Where the clock runs for pixels only, every clock is one.
  return (format.clock.kind === 'gated' ? null : covered.columns) ?? { start: 0, end: lineClocks };
}

function wireRows(field: DecodedField): Extent | null {
  const { picture, expectation, candidate, covered, encoding } = field;
  const { lines } = activeSize(field);
  const clocked = rowsWhere(field, ({ clocks }) => clocks > 0);
  if (lines === null) {
    // Monochrome glass has no blanking level: a line of zeros is as much picture as any other.
    if (encoding.startsWith('mono') && field.format.clock.kind === 'gated') return clocked;
    return (field.numbered ? covered.rows : picture.rows) ?? clocked;
  }
  if (field.numbered) {
    return place(
      picture.rows,
      lines,
      expectation
        ? expectedTop(expectation, field)
        : (hostWindow(field)?.y ?? candidate?.usualStart.line ?? null),
    );
  }
  // With its start cut off, a field is best aligned by the last line of its picture.
  const end = (picture.rows ?? clocked)?.end ?? 0;
  return { start: end - lines, end };
}

/** Null where the panel follows DE or the codes, or the profile does not say. */
export function panelWindow(field: DecodedField, expectation: Expectation): Rectangle | null {
  const mode = field.programmed?.mode;
  const wire = wireWindow(field);
  if (!mode || !wire || followsMarks(field)) return null;
  const { hStart, activeLines } = expectation.settings;
  const top = field.numbered ? expectedTop(expectation, field) : null;
  return {
    x: hStart?.value ?? wire.x,
    y: top ?? wire.y,
    width: mode.activeClocks,
    height: activeLines?.value ?? wire.height,
  };
}

/** Whether the mode takes its window from DE or SAV, rather than counting from the syncs. */
export function followsMarks({ candidate, seen }: VideoMode): boolean {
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
