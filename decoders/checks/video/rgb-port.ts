/** What a controller's RGB port asks of the wire beyond what a panel does. */
import { type Expectation, isKnown } from '../../panels/expectation.ts';
import type { SettingValues } from '../../panels/panel.ts';
import { writesFor, writesInWords } from '../../panels/settings.ts';
import type { Stretch } from '../../raster/stretch.ts';
import { significantStretches, type VideoMeasurements } from '../../raster/video-measurements.ts';
import type { Finding } from '../finding.ts';
import { basisOf } from '../phrases.ts';
import { checkColourPins, type ProbedLanes } from './colour-pins.ts';
import { type PowerHistory, whyIdle } from './power-history.ts';

interface PortCase extends ProbedLanes {
  readonly video: VideoMeasurements;
  readonly power: PowerHistory;
}

/** How far below the line's length to look for a shortest line that can be set. */
const MOST_LINE_STEP = 64;

const HARMLESS = 'Working boards differ in this too.';

/** The last state is judged, since an init passes through others. */
export function checkRgbPort(given: PortCase): { findings: Finding[]; notes: string[] } {
  const stretch = significantStretches(given.video).findLast(
    ({ expectation, isSettled }) => isSettled && !whyIdle(expectation, given.power),
  );
  const expected = stretch?.expectation;
  const results = expected
    ? [
        ...(stretch.encoding === 'rgb24' ? checkColourPins(expected, given) : []),
        ...notePorches(stretch, expected),
        ...noteLineLength(stretch, expected),
      ]
    : [];
  return {
    findings: results.filter((result) => typeof result !== 'string'),
    notes: results.filter((result) => typeof result === 'string'),
  };
}

function notePorches(stretch: Stretch, expected: Expectation): string[] {
  const { scanBackPorch: back, scanFrontPorch: front } = expected.settings;
  const { picture, period } = stretch.byParity.odd;
  const [start, size, lines] = [picture.exact.usual, picture.sizes.usual, period.usual];
  const [syncClocks, lineClocks] = [stretch.vsyncClocks.usual, stretch.lineClocks.usual];
  if (!back || !front || !isKnown(back) || !syncClocks || !lineClocks) return [];
  if (start === null || size === null || lines === null) return [];
  const sent = {
    scanBackPorch: start - Math.round(syncClocks / lineClocks),
    scanFrontPorch: Math.round(lines - start - size),
  };
  // The datasheet does not say whether the back porch includes the sync, so either will do.
  if ([sent.scanBackPorch, start].includes(back.value) && sent.scanFrontPorch === front.value)
    return [];
  return [
    `The host’s vertical porches are ${sent.scanBackPorch} lines after the sync and ${sent.scanFrontPorch} before it, and the controller’s are ${back.value} and ${front.value} (${back.because}, ${front.because}). ${HARMLESS}${remedy([sent], 'If the picture jumps or its first lines are wrong', expected)}`,
  ];
}

function noteLineLength(
  { lineClocks: { usual: clocks }, format }: Stretch,
  expected: Expectation,
): string[] {
  const least = expected.settings.scanLineClocks;
  if (
    !least ||
    !isKnown(least) ||
    clocks === null ||
    clocks >= least.value ||
    format.clock.kind === 'absent'
  )
    return [];
  const shorter = Array.from({ length: MOST_LINE_STEP }, (_, less) => ({
    scanLineClocks: clocks - less,
  }));
  return [
    `A line has ${clocks} clocks, and the controller is set to at least ${least.value}${basisOf(least)}. ${HARMLESS}${remedy(shorter, 'If the picture is faint or streaked', expected)}`,
  ];
}

/** With the first of the wishes that any write can meet. */
function remedy(
  wishes: readonly Partial<SettingValues>[],
  symptom: string,
  expected: Expectation,
): string {
  const writes = wishes.map((wish) => writesFor(wish, expected)).find((found) => found !== null);
  return writes ? ` ${symptom}, send ${writesInWords(writes)}.` : '';
}
