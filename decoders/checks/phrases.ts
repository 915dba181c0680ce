/** The parts of sentences that many checks share. */
import { formatCount, formatTime } from '../measure/quantities.ts';
import { isKnown } from '../panels/expectation.ts';
import type { Setting, SettingName } from '../panels/panel.ts';
import type { Check } from '../report/report.ts';
import type { Analyzer } from './analyzer.ts';

/** More pins than this are counted, not named. */
const MOST_NAMED = 4;

export const NO_CLOCK = 'DCLK is not in the capture';
export const NO_FIELD = 'the capture holds no complete field';
export const MAY_HAVE_BORDER =
  'the picture is smaller than the window, and may have a black border';

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function listed(
  items: readonly string[],
  type: Intl.ListFormatType = 'conjunction',
): string {
  return new Intl.ListFormat('en-GB', { type }).format(items);
}

/** `HSYNC and VSYNC` */
export function pinsListed(roles: readonly string[]): string {
  return listed(roles.map((role) => role.toUpperCase()));
}

/** `D0, D3`, or `8 lanes`. */
export function pinsNamed(roles: readonly string[], many = `${roles.length} lanes`): string {
  return roles.length > MOST_NAMED ? many : roles.join(', ').toUpperCase();
}

/** A check's title, with the lanes where it is about some of them. */
export function subjectOf({ id, title, signals }: Pick<Check, 'id' | 'title' | 'signals'>): string {
  return id.startsWith('data.') && signals.length > 0 ? `${title} on ${pinsNamed(signals)}` : title;
}

export function lengthOf(ticks: number, { timeBase: { tickNs } }: Analyzer): string {
  return tickNs === null ? formatCount(Math.round(ticks), 'sample') : formatTime(ticks * tickNs, 3);
}

/** Why the panel expects what it does, to follow the claim: ` (HBLK = 70)`. */
export function basisOf(setting: Setting<SettingName>): string {
  const parts = [
    setting.because,
    isKnown(setting) ? '' : 'its default, as no write to it is seen',
    setting.assumption === null ? '' : 'assumed',
  ].filter((part) => part !== '');
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}
