/** Waivers, and the one word for the whole capture. */
import { formatCount } from '../measure/quantities.ts';
import type { Cause, Report } from '../report/report.ts';
import type { Finding } from './finding.ts';

/** A waived check stays in the report, with the status that it had. */
export function withWaivers(findings: readonly Finding[], ignore: readonly string[]): Finding[] {
  return findings.map((finding) => {
    const { id, status, message } = finding;
    if (!ignore.includes(id) || status === 'pass' || status === 'skipped') return finding;
    return {
      ...finding,
      status: 'skipped',
      waived: status,
      message: `Waived by --ignore: ${message}`,
    };
  });
}

export function verdictOf(
  checks: readonly Finding[],
  causes: readonly Cause[],
  { hasLimits, hasVideo }: { readonly hasLimits: boolean; readonly hasVideo: boolean },
): Pick<Report, 'verdict' | 'summary'> {
  const headlineOf = (status: Cause['status']): string | null => {
    const own = causes.filter((cause) => cause.status === status);
    if (own.length === 0) return null;
    return `${own[0].title}${own.length > 1 ? `, and ${formatCount(own.length - 1, 'more problem')}` : ''}.`;
  };
  const failure = headlineOf('fail');
  if (failure !== null) return { verdict: 'fail', summary: failure };
  const doubt = headlineOf('inconclusive');
  if (doubt !== null) return { verdict: 'inconclusive', summary: doubt };
  const hasMetLimit = checks.some(({ status, limit }) => status === 'pass' && limit);
  if (!hasMetLimit) {
    const summary = hasLimits
      ? 'No timing in the capture could be held against a limit.'
      : `Measured, but not judged: give --panel for a datasheet${hasVideo ? ', or --expect for the host’s own timing' : ''}.`;
    return { verdict: 'inconclusive', summary };
  }
  const waivers = checks.some(({ waived }) => waived) ? ', apart from what --ignore waives' : '';
  const warnings = causes.length > 0 ? ', but see the warnings' : '';
  return {
    verdict: 'pass',
    summary: `Every limit that the capture can show is met${waivers}${warnings}.`,
  };
}
