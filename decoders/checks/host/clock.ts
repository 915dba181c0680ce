/** The pixel clock against the one that the host was asked for. */
import { clockNameOf } from '../../hosts/timing/dialect.ts';
import { isAnotherTiming } from '../../hosts/timing/on-the-wire.ts';
import { totalOf, refreshHz } from '../../hosts/timing/timing.ts';
import { formatHz, formatNumber, tidy } from '../../measure/quantities.ts';
import { meanPeriodOf } from '../../raster/clock-period.ts';
import { untimedReason } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { captureFix } from '../fix.ts';
import { allowedRange, checkItRuns, citeQuantity, type HostCase } from './host-case.ts';

/** Dividers seldom make a rate exactly, and no panel minds this much. */
const CLOCK_TOLERANCE = 0.01;

export function checkHostClock(given: HostCase): Finding[] {
  const { asked, stretch, analyzer } = given;
  const { host, wire } = asked;
  const about = { id: 'host.clock', title: 'Pixel clock against the host’s', signals: ['dclk'] };
  const skip = (reason: string): Finding[] => [
    makeFinding({
      ...about,
      status: 'skipped',
      message: `The pixel clock was not held against ${host.file}: ${reason}.`,
    }),
  ];
  const citation = citeQuantity(host, 'clockHz');
  if (host.clockHz === null || wire.clockHz === null)
    return skip(`it gives none; --define ${clockNameOf(host.dialect)}=RATE does`);
  const measured = measureClock(given);
  if (!measured)
    return skip(untimedReason(analyzer) ?? 'the capture shows neither DCLK nor a whole line');

  const { hz, errorHz, isFromLines } = measured;
  const stated = allowedRange(asked, 'clockHz', host.clockHz, wire.clockHz);
  const [min, max] = [stated.low * (1 - CLOCK_TOLERANCE), stated.high * (1 + CLOCK_TOLERANCE)];
  const margin = Math.min(hz - min, max - hz);
  const status = margin >= errorHz ? 'pass' : margin > -errorHz ? 'inconclusive' : 'fail';

  const percent = 100 * (hz / wire.clockHz - 1);
  const off = `${formatNumber(Math.abs(percent), 2)} % ${percent < 0 ? 'below' : 'above'}`;
  const wanted =
    stated.low < stated.high
      ? `${formatHz(wire.clockHz)} (${formatHz(stated.low)} to ${formatHz(stated.high)})`
      : formatHz(wire.clockHz);
  const fieldTicks = stretch.fieldTicks.usual;
  const askedRefresh = refreshHz(host) ?? 0;
  const refresh = fieldTicks
    ? 1e9 / fieldTicks / (analyzer.timeBase.tickNs ?? 1)
    : (askedRefresh * hz) / wire.clockHz;
  const inMHz = (value: number): number => tidy(value / 1e6);
  const advice = {
    pass: [],
    inconclusive: [captureFix('time')],
    fail: isAnotherTiming(asked, stretch.lineClocks.usual)
      ? [checkItRuns(host)]
      : [
          `The host’s PLL and divider probably cannot make ${formatHz(wire.clockHz)}: give them a parent clock that is a multiple of it, or ask for a rate that they can make.`,
          checkItRuns(host),
        ],
  }[status];
  return [
    makeFinding({
      ...about,
      ...citation,
      status,
      message:
        `${isFromLines ? 'By the line rate, the' : 'The'} pixel clock is ${formatHz(hz)}, ${off} the ${wanted} that ${host.file} asks for. ` +
        `The screen refreshes at ${formatHz(refresh, 4)}${status === 'pass' ? '' : `, where the file makes ${formatHz(askedRefresh, 4)}`}.`,
      unit: 'MHz',
      limit: { min: inMHz(min), typ: inMHz(wire.clockHz), max: inMHz(max), assumed: false },
      worst: { value: inMHz(hz), low: inMHz(hz - errorHz), high: inMHz(hz + errorHz) },
      margin: inMHz(margin),
      advice,
      ...(status === 'fail' && {
        headline: `The pixel clock is ${formatHz(hz, 4)}, not the ${formatHz(wire.clockHz, 4)} asked for`,
        effect: 'If the panel cannot follow that rate, the screen is blank or flickers.',
        explains: ['clock.frequency'],
      }),
    }),
  ];
}

/** Without DCLK, lines of the asked length still give its rate. */
export function measureClock({
  asked,
  stretch,
  segment,
  analyzer,
}: HostCase): { hz: number; errorHz: number; isFromLines: boolean } | null {
  const { tickNs, kind } = analyzer.timeBase;
  const own = meanPeriodOf(segment, stretch);
  const [lineTicks, clocks] = [stretch.lineTicks.usual, totalOf(asked.wire.h)];
  const period = own ?? (lineTicks && { ticks: lineTicks / clocks, error: 1 / clocks });
  if (!period || tickNs === null || kind === 'per-clock') return null;
  const hz = 1e9 / (period.ticks * tickNs);
  return { hz, errorHz: (hz * period.error) / period.ticks, isFromLines: !own };
}
