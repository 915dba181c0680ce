/** What a host's file asks for, in a few labelled lines. */
import { formatHz } from '../../../decoders/measure/quantities.ts';
import type { HostSummary, Report } from '../../../decoders/report/report.ts';

type Listed = HostSummary<number | null>;

/** The panel and the host's file: "AUO A090VW01 and board.dts". Empty with neither. */
export function standardsOf({ panel, host }: Pick<Report, 'panel' | 'host'>): string {
  return [panel?.name, host?.file].filter(Boolean).join(' and ');
}

/** "board.sr against board.dts" */
export function subjectOf(report: Report): string {
  return [report.capture.name, standardsOf(report)].filter(Boolean).join(' against ');
}

/** "480 × 272, 9 MHz, 57.01 Hz" */
export function describeSize({ h, v, interlaced, clockHz, refreshHz }: Listed): string {
  const parts = [
    `${h.active ?? '?'} × ${v.active ?? '?'}`,
    interlaced && 'interlaced',
    clockHz && formatHz(clockHz),
    refreshHz && formatHz(refreshHz, 4),
  ];
  return parts.filter(Boolean).join(', ');
}

/** The sync and the back porch stand as a sum, which is what a report calls the back porch. */
export function describeAsked(host: HostSummary): string {
  const blanking = ({ sync, backPorch, frontPorch }: HostSummary['h']): string =>
    `back porch ${sync} + ${backPorch}, front ${frontPorch}`;
  const { name, file, line, h, v } = host;
  return `${describeSize(host)}; H ${blanking(h)}; V ${blanking(v)} (${name}, ${file} line ${line})`;
}

export function hostFacts(host: Listed): [label: string, text: string][] {
  const { clockHz, bounds, busFormat, doubtful } = host;
  const limits = (quantity: string, format: (value: number) => string = String): string => {
    const range = bounds[quantity];
    return range ? ` (${format(range.min)} to ${format(range.max)})` : '';
  };
  const axis = (name: 'h' | 'v'): string => {
    const parts = (['sync', 'backPorch', 'active', 'frontPorch'] as const).map(
      (part) =>
        `${part.replace('Porch', ' porch')} ${host[name][part] ?? '?'}${limits(`${name}.${part}`)}`,
    );
    const total = Object.values<number | null>({ ...host[name] }).reduce((a, b) =>
      a === null || b === null ? null : a + b,
    );
    return [...parts, ...(total === null ? [] : [`total ${total}`])].join(', ');
  };
  const flags = {
    latchEdge: 'latch on',
    hsyncActive: 'HSYNC',
    vsyncActive: 'VSYNC',
    deActive: 'DE',
  };
  const polarity = (Object.keys(flags) as (keyof typeof flags)[]).flatMap((flag) =>
    host[flag] === null
      ? []
      : `${flags[flag]} ${host[flag]}${doubtful.includes(flag) ? ' (documented both ways)' : ''}`,
  );
  return [
    ['Clock', clockHz === null ? 'not given' : formatHz(clockHz) + limits('clockHz', formatHz)],
    ['Line', axis('h')],
    ['Frame', axis('v')],
    ['Polarity', polarity.join(', ') || 'not given'],
    ...(busFormat === null ? [] : [['Bus', busFormat] as [string, string]]),
  ];
}
