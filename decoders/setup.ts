/** Turns the options into what decoding needs. */
import type { Capture, Span } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { commandFormatOf } from './buses/command-bus.ts';
import { findPowerUp } from './buses/power-up.ts';
import type { CommandPort } from './control/dcs/command-protocol.ts';
import { commandsOf, wordsOf } from './hosts/init/sequence.ts';
import { accountOf } from './hosts/init/wording.ts';
import type { HostTiming } from './hosts/timing/host-timing.ts';
import { contains } from './memory/rectangles.ts';
import { type CommandStep, LONGEST_SIDE } from './model/command-bus.ts';
import type { Glass } from './model/glass.ts';
import { type Candidate, candidatesOf } from './modes/mode-scores.ts';
import { parseGlass } from './options/glass-option.ts';
import type { AnalyzeOptions } from './options/options.ts';
import { builtInsOf, loadPanel, STANDARD_COMMANDS } from './panels/load.ts';
import type { Panel } from './panels/panel.ts';
import { resolveSignals, type Signals } from './signals/resolve.ts';
import { timedByStatedClock } from './stated-clock.ts';
import { refuseUnworkable, wellTyped } from './validate-options.ts';

export interface Setup {
  readonly capture: Capture;
  readonly options: AnalyzeOptions;
  readonly panel: Panel | null;
  /** The timing of `--expect`. */
  readonly host: HostTiming | null;
  readonly candidates: readonly Candidate[];
  readonly signals: Signals;
  /** The words of `--init`. */
  readonly supplied: readonly number[];
  /** Where pins bounce as the supply rises. Nothing is decoded until that is over. */
  readonly powerUp: Span | null;
  /** The same for a controller. */
  readonly suppliedCommands: readonly CommandStep[];
  /** Null where the control bus carries words. */
  readonly commandPort: CommandPort | null;
  readonly glass: Glass | null;
  /** Sentences on how `--init` was read, and on what was passed over. */
  readonly initNotes: readonly string[];
  readonly window: { readonly fromTick?: number; readonly toTick?: number };
}

export async function setUp(source: Capture, given: AnalyzeOptions): Promise<Setup> {
  const options = wellTyped(given);
  const opened = await timedByStatedClock(source, options);
  refuseUnworkable(options, opened);
  const panel =
    typeof options.panel === 'string' ? await loadPanel(options.panel) : (options.panel ?? null);
  const candidates = await candidatesFor(panel, options.mode);
  const host =
    options.expect === undefined
      ? null
      : await (await import('./hosts/timing/load.ts')).loadTiming(options.expect, options);
  const init = await suppliedInit(panel, options);
  const window = windowOf(opened, options);
  const capture = options.glitchNs
    ? (await import('../captures/glitch-filter.ts')).withoutGlitches(opened, options.glitchNs)
    : opened;
  const signals = await resolveSignals(capture, {
    map: options.map,
    encoding: options.encoding,
    spiMode: options.spiMode,
    hasColourPort: panel?.controller != null && panel.modes.length > 0,
    wordsOnly: !mayTakeCommands(panel, options),
    ...window,
  });
  const commandPort = await commandPortOf(panel, options, signals);
  const glass = glassOf(options, panel);
  const powerUp = await findPowerUp(capture, signals.wiring);
  return {
    capture,
    options,
    panel,
    host,
    candidates,
    signals,
    ...init,
    commandPort,
    glass,
    powerUp,
    window,
  };
}

function mayTakeCommands(panel: Panel | null, { spiBits }: AnalyzeOptions): boolean {
  return spiBits === undefined && (panel === null || panel.controller !== null);
}

async function commandPortOf(
  panel: Panel | null,
  options: AnalyzeOptions,
  { wiring, traffic }: Signals,
): Promise<CommandPort | null> {
  const format = commandFormatOf(wiring, traffic.wordStarts);
  if (!mayTakeCommands(panel, options)) return 'wr' in wiring ? { ...format, profile: null } : null;
  if (traffic.protocol === 'i2c') return null;
  if (panel) return { ...format, profile: panel };
  if (traffic.protocol === 'dcs') return { ...format, profile: await loadPanel(STANDARD_COMMANDS) };
  return 'dc' in wiring ? { ...format, profile: null } : null;
}

function glassOf(options: AnalyzeOptions, panel: Panel | null): Glass | null {
  const glass = parseGlass(options.glass ?? '');
  const memory = panel?.controller?.memory ?? { width: LONGEST_SIDE, height: LONGEST_SIDE };
  if (!glass || contains({ x: 0, y: 0, ...memory }, glass)) return glass;
  throw new InputError(
    `--glass ${options.glass ?? ''} reaches beyond the ${memory.width} × ${memory.height} memory of the ${panel?.name ?? 'largest controller'}.`,
    'Give its size and offset with no rotation, as they are with MADCTL 00.',
  );
}

async function suppliedInit(
  panel: Panel | null,
  options: AnalyzeOptions,
): Promise<Pick<Setup, 'supplied' | 'suppliedCommands' | 'initNotes'>> {
  if (!panel || options.init === undefined)
    return { supplied: [], suppliedCommands: [], initNotes: [] };
  const { loadWholeInit } = await import('./hosts/init/load.ts');
  const init = await loadWholeInit(options.init, panel, options);
  const initNotes = accountOf(init).map((note) => `--init: ${note}`);
  return { supplied: wordsOf(init), suppliedCommands: commandsOf(init), initNotes };
}

export async function candidatesFor(
  panel: Panel | null,
  mode: string | undefined,
): Promise<Candidate[]> {
  // A controller's RGB port takes almost any timing, so it gives no mode to recognise.
  const all = (panel ? [panel] : await builtInsOf('video')).flatMap(candidatesOf);
  if (all.length === 0 && mode === undefined) return all;
  const chosen = all.filter((candidate) => (mode ?? candidate.mode.id) === candidate.mode.id);
  if (chosen.length > 0) return chosen;
  const ids = [...new Set(all.map((candidate) => candidate.mode.id))];
  throw new InputError(
    `--mode: ${panel ? `the ${panel.name} has` : 'the built-in panels have'} no mode "${mode ?? ''}".`,
    ids.length > 0
      ? `Use one of ${ids.join(', ')}.`
      : 'Leave it out: this profile has no pixel bus.',
  );
}

function windowOf({ timeBase }: Capture, { fromNs, toNs }: AnalyzeOptions): Setup['window'] {
  const { tickNs } = timeBase;
  if (tickNs === null || (fromNs ?? toNs) === undefined) return {};
  const [fromTick, toTick] = [fromNs, toNs].map((ns) => ns && Math.round(ns / tickNs));
  return { fromTick, toTick };
}
