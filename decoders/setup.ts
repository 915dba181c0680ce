/** Turns the options into what decoding needs, and refuses those that cannot work. */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { CHECK_IDS } from './checks/ids.ts';
import { type Candidate, candidatesOf } from './modes/mode-scores.ts';
import type { AnalyzeOptions } from './options.ts';
import { builtInPanels, loadPanel } from './panels/load.ts';
import type { Panel } from './panels/panel.ts';
import { resolveSignals, type Signals } from './signals/resolve.ts';

export interface Setup {
  readonly capture: Capture;
  readonly options: AnalyzeOptions;
  readonly panel: Panel | null;
  readonly candidates: readonly Candidate[];
  readonly signals: Signals;
  /** The words of `--init`. */
  readonly supplied: readonly number[];
  readonly window: { readonly fromTick?: number; readonly toTick?: number };
}

export async function setUp(opened: Capture, options: AnalyzeOptions): Promise<Setup> {
  const panel =
    typeof options.panel === 'string' ? await loadPanel(options.panel) : (options.panel ?? null);
  refuseUnknownChecks(options.ignore ?? []);
  if (!panel && options.view === 'panel') throw needsPanel('--view panel');
  if (options.pixelClockHz !== undefined) refusePixelClock(options.pixelClockHz, opened);
  const candidates = await candidatesFor(panel, options.mode);
  const supplied = options.init === undefined ? [] : await suppliedWords(options.init, panel);
  const window = windowOf(opened, options);
  const capture = options.glitchNs
    ? (await import('../captures/glitch-filter.ts')).withoutGlitches(opened, options.glitchNs)
    : opened;
  const signals = await resolveSignals(capture, {
    map: options.map,
    encoding: options.encoding,
    ...window,
  });
  return { capture, options, panel, candidates, signals, supplied, window };
}

async function candidatesFor(panel: Panel | null, mode: string | undefined): Promise<Candidate[]> {
  const all = (panel ? [panel] : await builtInPanels()).flatMap(candidatesOf);
  const chosen = all.filter((candidate) => (mode ?? candidate.mode.id) === candidate.mode.id);
  if (chosen.length > 0) return chosen;
  const ids = [...new Set(all.map((candidate) => candidate.mode.id))];
  throw new InputError(
    `--mode: ${panel ? `the ${panel.name} has` : 'the built-in panels have'} no mode "${mode ?? ''}".`,
    `Use one of ${ids.join(', ')}.`,
  );
}

async function suppliedWords(spec: string, panel: Panel | null): Promise<number[]> {
  if (!panel) throw needsPanel('--init');
  return (await import('./hosts/init/init-words.ts')).initWords(spec, panel);
}

function windowOf(capture: Capture, { fromNs, toNs }: AnalyzeOptions): Setup['window'] {
  if (fromNs === undefined && toNs === undefined) return {};
  const tickNs = tickNsFor('--from and --to', capture);
  if ((fromNs ?? 0) >= (toNs ?? Infinity)) {
    throw new InputError(
      `--to is not later than ${fromNs === undefined ? 'the start of the capture' : '--from'}.`,
      'Times count from the start of the capture.',
    );
  }
  const [fromTick, toTick] = [fromNs, toNs].map((ns) => ns && Math.round(ns / tickNs));
  return { fromTick, toTick };
}

function refusePixelClock(hz: number, capture: Capture): void {
  if (hz * tickNsFor('--pixel-clock', capture) <= 1e9 * (1 + 1e-9)) return;
  throw new InputError(
    '--pixel-clock is above the sample rate.',
    'Give a lower rate, or leave it out to take one pixel a sample.',
  );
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

function needsPanel(flag: string): InputError {
  return new InputError(
    `${flag} needs to know the panel.`,
    'Add --panel with an id from `panelscope panels`, or a profile.',
  );
}
