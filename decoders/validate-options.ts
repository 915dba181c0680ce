/** Refuses options that cannot work: alone, together, or on this capture. */
import { inspect } from 'node:util';
import { type Capture, isSampled } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { MOST_CLOCKS_PER_SAMPLE } from './buses/pixel/wire-format.ts';
import { CHECK_IDS } from './checks/ids.ts';
import { type AnalyzeOptions, type Flagless, OPTION_NAMES, OPTIONS } from './options/options.ts';
import { SWITCH, type ValueKind } from './options/values.ts';

type Rule = Pick<ValueKind<unknown>, 'accepts' | 'expected'>;

const CALLBACK: Rule = { accepts: (value) => typeof value === 'function', expected: 'a function' };
const FLAGLESS: Record<Flagless, Rule> = {
  evidence: SWITCH,
  digest: SWITCH,
  onFrame: CALLBACK,
  onProgress: CALLBACK,
};
const RULES = [
  ...OPTION_NAMES.map((name) => [name, OPTIONS[name][1]] as const),
  ...Object.entries(FLAGLESS),
];

export function refuseUnworkable(options: AnalyzeOptions, capture: Capture): void {
  const { panel, view, init, pixelClockHz, fromNs, toNs } = options;
  refuseUnknownChecks(options.ignore ?? []);
  if (panel === undefined && (view === 'panel' || init !== undefined)) {
    throw new InputError(
      `${view === 'panel' ? '--view panel' : '--init'} needs to know the panel.`,
      'Add --panel with an id from `panelscope panels`, or a profile.',
    );
  }
  if (
    pixelClockHz &&
    pixelClockHz * tickNsFor('--pixel-clock', capture) >
      1e9 * (isSampled(capture.timeBase) ? MOST_CLOCKS_PER_SAMPLE : 1 + 1e-9)
  ) {
    throw new InputError(
      '--pixel-clock is too far above the sample rate to be recovered.',
      'Give a lower rate, or leave it out to take one pixel a sample.',
    );
  }
  if ((fromNs ?? toNs) !== undefined) tickNsFor('--from and --to', capture);
  if ((fromNs ?? 0) >= (toNs ?? Infinity)) {
    throw new InputError(
      `--to is not later than ${fromNs === undefined ? 'the start of the capture' : '--from'}.`,
      'Times count from the start of the capture.',
    );
  }
}

/** Gives the options that are set: null is as good as leaving one out. */
export function wellTyped(given: AnalyzeOptions): AnalyzeOptions {
  const entries = RULES.flatMap(([name, { accepts, expected }]) => {
    const value: unknown = Reflect.get(given, name);
    if (value === undefined || value === null) return [];
    if (accepts(value)) return [[name, value] as const];
    const shown = inspect(value, { depth: 0, breakLength: Infinity });
    throw new InputError(`The option ${name} cannot be ${shown}.`, `Give ${expected}.`);
  });
  return Object.fromEntries(entries);
}

function tickNsFor(flags: string, { name, timeBase }: Capture): number {
  if (timeBase.tickNs !== null) return timeBase.tickNs;
  throw new InputError(
    `${name} has no times, which ${flags} cannot do without.`,
    'Give its rate with --samplerate.',
  );
}

function refuseUnknownChecks(ids: readonly string[]): void {
  const unknown = ids.find((id) => !CHECK_IDS.includes(id));
  if (unknown === undefined) return;
  const family = CHECK_IDS.filter((id) => id.split('.')[0] === unknown.split('.')[0]);
  throw new InputError(
    `--ignore: there is no check "${unknown}".`,
    `Use one of ${(family.length > 0 ? family : CHECK_IDS).join(', ')}.`,
  );
}
