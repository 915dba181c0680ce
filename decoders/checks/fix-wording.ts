/** Fixes in words. Nothing reads these sentences back. */
import { describeEdits } from '../hosts/timing/edits.ts';
import { formatQuantity, formatSampleRate, formatTime } from '../measure/quantities.ts';
import type { RegisterWrite } from '../panels/find-writes.ts';
import { isTypicalOnly } from '../panels/limits.ts';
import type { SettingName, SettingValues } from '../panels/panel.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import { writesInWords } from '../panels/settings.ts';
import type { Advice, BoardFix, CaptureFix, Need } from './fix.ts';
import { capitalized, pinsNamed } from './phrases.ts';
import { serialRemedy } from './serial/remedies.ts';

export const GIVE_INIT =
  'If that was written before the capture began, give the words with --init.';

const NEEDS: Record<Need, string> = {
  time: 'Capture for longer.',
  'any-rate': 'Capture at a higher rate.',
  'sync-order':
    'A sync changes in the same sample as the clock, so the count is unsure: capture at a higher rate.',
  counter:
    'It is nearer to the limit than an analyzer’s crystal is exact: move DCLK off the limit, or measure it with a counter.',
  skew: 'Measure the probes’ skew, and state a smaller --skew.',
  picture:
    'Send a picture that is not black at any edge, such as full white, or a photograph if the bus keeps a word through blanking, and capture again.',
  blanking: 'Make the host drive black in blanking, or probe its DE pin.',
  mode: 'Probe DCLK too, or give --mode.',
  fields: 'Capture at least half a second, with VSYNC or DE probed unless the bus is BT.656.',
  still: 'Show a still picture and capture half a second or more, or sample at twice DCLK or more.',
  margin:
    'It is within the jitter of the limit, which no rate or length will settle: add margin, or measure it with an oscilloscope.',
};

/** Each completes "The host sends …" and "The panel expects …". */
const PHRASES: { readonly [Name in SettingName]?: (value: SettingValues[Name]) => string } = {
  modes: (ids) => ids.join(' or ') || 'no video on its RGB port',
  activeLines: (lines) => formatQuantity(lines, 'lines'),
  standard: (standard) => (standard === 'auto' ? 'either standard' : standard.toUpperCase()),
  byteOrder: (order) => (order.startsWith('Y') ? 'luma first' : 'chroma first'),
  hsyncActive: (level) => `HSYNC active ${level}`,
  vsyncActive: (level) => `VSYNC active ${level}`,
  deActive: (level) => `DE active ${level}`,
  clockEdge: (edge) => `data for the ${edge} edge of DCLK`,
};

export function settingInWords<Name extends SettingName>(
  name: Name,
  value: SettingValues[Name],
): string {
  return PHRASES[name]?.(value) ?? name;
}

export function sentencesOf(fix: Advice): string[] {
  if (typeof fix === 'string') return [fix];
  switch (fix.kind) {
    case 'capture':
      return [forCapture(fix)];
    case 'host': {
      const { insteadOf: own } = fix;
      const lead =
        own.kind === 'limit' && isTypicalOnly(own.limit) ? 'If the screen is wrong, try ' : '';
      return [eitherEnd(lead + describeEdits(fix.edits), 'writes' in own ? own : { writes: null })];
    }
    case 'limit':
      return [forLimit(fix), ...serialRemedy(fix.limit)];
    case 'start': {
      const { amount, isLate } = shiftOf(fix);
      const what = fix.setting === 'hStart' ? 'line' : 'picture';
      const move = eitherEnd(`Start the ${what} ${amount} ${isLate ? 'earlier' : 'later'}`, fix);
      return fix.from.low === fix.from.high
        ? [move]
        : [move, `For the exact figure: ${NEEDS.picture.toLowerCase()}`];
    }
    case 'settings': {
      const phrases = Object.entries(fix.to).map(([name, to]) =>
        settingInWords(name as SettingName, to),
      );
      return [eitherEnd(`Make the host send ${phrases.join(' and ')}`, fix)];
    }
    case 'clock-edge':
      return [eitherEnd('Invert DCLK at the host', fix)];
    case 'delay': {
      const names = pinsNamed(fix.signals, 'these lanes');
      const how =
        fix.side === 'setup'
          ? 'earlier (more drive strength, less load or a shorter trace), or delay'
          : 'later (an output delay or a longer trace), or advance';
      return [
        `Make ${names} change at least ${formatTime(Math.ceil(fix.ns), 3)} ${how} DCLK by as much.`,
      ];
    }
    case 'send':
    case 'write': {
      const occasion = fix.occasion ? ` ${fix.occasion}` : '';
      return [`${capitalized(fix.kind)} ${writesInWords(fix.writes)}${occasion}.`];
    }
    case 'wait':
      return [
        `Wait ${formatQuantity(fix.ms, 'ms')} or more after ${fix.after}, before ${fix.before}.`,
      ];
    case 'legal-value':
      return [
        `Set a legal ${fix.name}${fix.writes ? `: the nearest is ${writesInWords(fix.writes)}` : ''}.`,
      ];
  }
}

/** How far a picture is off, where `to` lies outside `from`: `at least 4 clocks`. */
export function shiftOf({
  setting,
  from,
  to,
}: Omit<BoardFix & { kind: 'start' }, 'kind' | 'writes'>): { amount: string; isLate: boolean } {
  const size = formatQuantity(
    Math.max(from.low - to, to - from.high),
    setting === 'hStart' ? 'clocks' : 'lines',
  );
  return { amount: from.low === from.high ? size : `at least ${size}`, isLate: from.low > to };
}

function eitherEnd(
  atHost: string,
  { writes }: { writes: readonly RegisterWrite[] | null },
): string {
  return `${atHost}${writes ? `, or write ${writesInWords(writes)}` : ''}.`;
}

function forCapture(fix: CaptureFix): string {
  if (fix.needs === 'length')
    return `Capture for ${formatTime(fix.ns)} or more to settle it; this rate will do.`;
  if (!('rateHz' in fix)) return NEEDS[fix.needs];
  const rate = formatSampleRate(fix.rateHz ?? 0);
  const faster = fix.rateHz === null ? 'a higher rate' : `${rate} or more`;
  return {
    rate: `Capture at ${faster} to settle it.`,
    'every-clock': `Capture at ${faster}, with fewer channels if the analyzer needs that.`,
    side: `Capture at ${faster} to see on which side it changes.`,
    unlocked: `Capture at ${rate}, which does not lock to DCLK, from the analyzer’s own clock.`,
    'time-or-rate': `Capture for longer, or at ${faster}.`,
    oscilloscope: `It is too near the limit for ${rate} to be sure to settle it: measure it with an oscilloscope, or add margin.`,
  }[fix.needs];
}

function forLimit({ limit, from, usual }: BoardFix & { kind: 'limit' }): string {
  const { min, max, typ, parameter } = limit;
  const amount = (value: number): string => formatQuantity(value, limit.unit);
  if (isTypicalOnly(limit)) return `If the screen is wrong, try the typical ${amount(typ[0])}.`;
  if (usual !== null)
    return `It is nearly always ${amount(usual)}: find what disturbs the host at the listed places, such as an underrun, or noise on a sync.`;
  if (parameter === 'h.sync_clearance' && min !== null)
    return `Shorten HSYNC by ${amount(min - from)} or more, so that it ends ahead of the first data.`;
  const name = PARAMETERS[parameter].title.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase());
  const tooLow = min !== null && from < min;
  const bound = amount((tooLow ? min : max) ?? from);
  if (min === max) return `Set the ${name} to ${bound}.`;
  const typical = typ.length > 0 ? ` (typical: ${amount(typ[0])})` : '';
  return `${tooLow ? 'Raise' : 'Lower'} the ${name} to ${bound} or ${tooLow ? 'more' : 'less'}${typical}.`;
}
