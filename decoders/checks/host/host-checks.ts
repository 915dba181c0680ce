/** Holds the wire against the host's own configuration, and puts the panel's fixes in its terms. */
import { isUndersampled, latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import { clockNameOf } from '../../hosts/timing/dialect.ts';
import type { HostTiming } from '../../hosts/timing/host-timing.ts';
import { AXES, type Timing } from '../../hosts/timing/timing.ts';
import type { Limit } from '../../panels/panel.ts';
import { significantStretches } from '../../raster/video-measurements.ts';
import { mainOf } from '../../report/ranking.ts';
import { type Finding, merged, unsettled } from '../finding.ts';
import { summarizePins } from '../video/pin-summary.ts';
import { specFor, type VideoCase } from '../video/video-checks.ts';
import { checkHostClock, measureClock } from './clock.ts';
import { timingLimits } from './datasheet.ts';
import type { HostCase } from './host-case.ts';
import { exactly, inHostTerms } from './host-fixes.ts';
import { checkHostPolarities, type Polarities, sentPolarities } from './polarity.ts';
import { checkHostAxis, checkHostInterlace, sentAxis } from './raster.ts';

/** Nothing without `--expect`. */
export function checkHost(host: HostTiming | null, given: VideoCase): Finding[] {
  const cases = casesOf(given);
  if (host && cases.length === 0) {
    const message = `Nothing was held against ${host.file}: the capture has no video that can be read.`;
    const advice = 'Capture DCLK, the syncs and DE for at least two fields.';
    return [unsettled({ id: 'host.timing', title: 'The host’s timing' }, message, advice)];
  }
  const findings = cases.flatMap((own) => [
    ...checkHostClock(own),
    ...checkHostInterlace(own),
    ...AXES.flatMap((axis) => checkHostAxis(axis, own)),
    ...checkHostPolarities(own, polaritiesOf(own, given)),
  ]);
  return merged(findings);
}

/** A file holds one timing, so fixes are for the longest stretch. */
export function withHostFixes(findings: Finding[], given: VideoCase): Finding[] {
  const main = mainCaseOf(given);
  const expectation = main?.stretch.expectation;
  if (!main || !expectation) return findings;
  const { asked, stretch } = main;
  const seen = polaritiesOf(main, given);
  const sent: Timing = {
    ...asked.wire,
    clockHz: measureClock(main)?.hz ?? asked.wire.clockHz,
    h: sentAxis('h', main),
    v: sentAxis('v', main),
    hsyncActive: seen.hsyncActive ?? asked.wire.hsyncActive,
    vsyncActive: seen.vsyncActive ?? asked.wire.vsyncActive,
    deActive: seen.deActive ?? asked.wire.deActive,
    latchEdge: seen.latchEdge ?? asked.wire.latchEdge ?? latchEdgeOf(stretch.format),
  };
  // A picture that starts where the panel looks for it must stay there.
  const starts = AXES.flatMap((axis): Limit[] => {
    const start = expectation.settings[axis === 'h' ? 'hStart' : 'vStartOdd']?.value;
    return start === sent[axis].sync + sent[axis].backPorch
      ? [exactly(`${axis}.back_porch`, start)]
      : [];
  });
  const limits = [...timingLimits(expectation.panel, expectation.context), ...starts];
  return inHostTerms(findings, { asked, sent, limits });
}

export function hostAssumptions(given: VideoCase): string[] {
  const asked = mainCaseOf(given)?.asked;
  if (!asked) return [];
  const { host, clocksPerPixel } = asked;
  const isGuessed = host.busFormat === null && clocksPerPixel !== 1;
  return [
    ...(isGuessed
      ? [`${host.file} was taken to count pixels, of which one takes ${clocksPerPixel} clocks.`]
      : []),
    ...(host.clockHz === null
      ? [
          `${host.file} gives no pixel clock, so none was held against it. Give --define ${clockNameOf(host.dialect)}=RATE.`,
        ]
      : []),
    ...host.notes.map((note) => `${host.file}: ${note}`),
  ];
}

function casesOf({ video, analyzer }: VideoCase): HostCase[] {
  const significant = new Set(significantStretches(video));
  return video.segments
    .filter(({ format }) => !isUndersampled(format, analyzer.timeBase))
    .flatMap((segment) =>
      segment.stretches.flatMap((stretch) =>
        stretch.asked && significant.has(stretch)
          ? { asked: stretch.asked, stretch, segment, analyzer }
          : [],
      ),
    );
}

function mainCaseOf(given: VideoCase): HostCase | undefined {
  const cases = casesOf(given);
  const main = mainOf(cases.map(({ stretch }) => stretch));
  return cases.find(({ stretch }) => stretch === main);
}

function polaritiesOf(own: HostCase, given: VideoCase): Polarities {
  return sentPolarities(own, summarizePins(own.segment, given.roles, specFor(own.stretch, given)));
}
