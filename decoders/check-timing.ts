/** Holds a host's timing against a panel's datasheet, before any board exists. */
import { InputError } from '../captures/input-error.ts';
import { causesOf } from './checks/causes.ts';
import { asCheck, type Finding } from './checks/finding.ts';
import { checkDatasheet, type ModeCase, modeCases } from './checks/host/datasheet.ts';
import type { HostTiming } from './hosts/timing/host-timing.ts';
import type { Standard } from './model/video.ts';
import type { Panel } from './panels/panel.ts';
import { writesInWords } from './panels/settings.ts';
import type { Report } from './report/report.ts';
import { candidatesFor } from './setup.ts';

export interface TimingVerdict extends Pick<Report, 'checks' | 'causes' | 'assumptions'> {
  readonly verdict: 'pass' | 'fail';
  readonly panel: { readonly id: string; readonly name: string };
  /** The one asked for, or else the nearest to the timing. */
  readonly mode: string;
  readonly standard: Standard | null;
}

/** Registers are taken to be at their defaults, so differing from one only warns. */
export async function checkTiming(
  timing: HostTiming,
  panel: Panel,
  mode?: string,
): Promise<TimingVerdict> {
  if (panel.modes.length === 0) {
    throw new InputError(
      `The profile of the ${panel.name} has no video modes, so no limit in it applies to a timing.`,
      'To check its commands and their timing, capture them and run "panelscope analyze CAPTURE" ' +
        'with this --panel. If it takes video, add "modes" to the profile. ' +
        'To list or convert the timing, leave --panel out.',
    );
  }
  const [likeliest, ...others] = modeCases(timing, await candidatesFor(panel, mode));
  const findings = checkDatasheet(likeliest);
  const { candidate, asked, setUp } = likeliest;
  const { id } = candidate.mode;
  const alternative = fails(findings)
    ? others.find((other) => isLegal(other) && other.candidate.mode.id !== id)
    : undefined;
  const lines = setUp?.lines ? `, with ${setUp.lines} lines,` : '';
  const assumptions = [
    setUp && `The panel is put in ${id}${lines} by ${writesInWords(setUp.writes)}.`,
    asked.clocksPerPixel !== 1 &&
      `The file counts pixels, and one takes ${asked.clocksPerPixel} clocks.`,
    alternative &&
      `The panel is used in ${id}. The timing meets the limits of --mode ${alternative.candidate.mode.id}.`,
    Object.keys(timing.bounds).length > 0 && 'Of each triple, the host uses the typical value.',
  ];
  return {
    verdict: fails(findings) ? 'fail' : 'pass',
    panel: { id: panel.id, name: panel.name },
    mode: id,
    standard: candidate.standard,
    checks: findings.map(asCheck),
    causes: causesOf(findings),
    assumptions: assumptions.filter((text) => typeof text === 'string'),
  };
}

function fails(findings: readonly Finding[]): boolean {
  return findings.some(({ status }) => status === 'fail');
}

function isLegal(given: ModeCase): boolean {
  return (
    given.asked.wire.h.active === given.candidate.mode.activeClocks && !fails(checkDatasheet(given))
  );
}
