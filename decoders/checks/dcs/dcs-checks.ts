/** Runs every check of a controller's commands and memory, and says what they leaned on. */
import type { Wiring } from '../../buses/roles.ts';
import { formatCount } from '../../measure/quantities.ts';
import type { MemoryMeasurements } from '../../memory/memory-meter.ts';
import type { Analyzer } from '../analyzer.ts';
import type { Finding } from '../finding.ts';
import type { Measurements } from '../measurements.ts';
import { checkBanks } from './banks.ts';
import type { CommandCase } from './command-case.ts';
import { checkParameters } from './parameters.ts';
import { checkByteOrder, checkDepths, coloursNote } from './pixels.ts';
import { checkShown, unresetInit } from './power.ts';
import { checkWaits, shortHabits } from './waits.ts';
import { checkWindows, offsetNote } from './windows.ts';
import { checkClockPhase, checkLegibility, checkWords, restingLowNote } from './words.ts';

export interface CommandVerdicts {
  readonly findings: Finding[];
  readonly notes: string[];
  readonly assumptions: string[];
}

interface Bench {
  readonly wiring: Wiring;
  readonly analyzer: Analyzer;
  /** The commands read as DCS at a glance. */
  readonly isRecognised: boolean;
  /** The profile was chosen by the user, not merely by that. */
  readonly hasPanel: boolean;
}

/** What commands alone can show, so that it holds for a driver's source too. */
export function checkCommands(given: CommandCase): CommandVerdicts {
  const known = [...given.commands.written.keys()];
  return {
    findings: [...checkWaits(given), ...checkBanks(given), ...checkParameters(given)],
    notes: shortHabits(given),
    assumptions: known.flatMap((command) =>
      [command, ...command.fields].flatMap(({ assumption }) => assumption ?? []),
    ),
  };
}

export function checkCommandBus(measured: Measurements, bench: Bench): CommandVerdicts {
  const { serial, memory, video, endTick } = measured;
  const { commands, timeline, timing } = serial;
  const { wiring, analyzer, isRecognised } = bench;
  const profile = commands?.port.profile;
  if (!commands || !profile) return { findings: [], notes: [], assumptions: [] };
  const given: CommandCase = { profile, commands, timeline, analyzer };
  const isFilled = [...(memory?.depths.values() ?? [])].some(({ explained }) => explained.size > 0);
  const isCounted = isFilled || ('scl' in wiring && timing.cs.hold.count > 0);
  const illegible = checkLegibility(given, timing, { isRecognised, isCounted });
  if (illegible.length > 0) return { findings: illegible, notes: [], assumptions: [] };

  const own = checkCommands(given);
  const unreset = unresetInit(given, 'reset' in wiring);
  const ending = { drawnTick: memory?.last?.tick ?? null, endTick };
  const orphans = commands.orphans + (memory?.unplacedWords ?? 0);
  const findings = [
    ...checkClockPhase(given, timing),
    ...checkWords(given, 'cs' in wiring),
    // A wait that is met says nothing of a controller whose own may be longer.
    ...own.findings.filter(({ status, limit }) => bench.hasPanel || status !== 'pass' || !limit),
    ...unreset.filter((one) => typeof one !== 'string'),
    // With video, the checks of the pixel bus say whether it is shown.
    ...(video.spans.length === 0 && isRecognised ? checkShown(given, ending) : []),
    ...(memory && isRecognised
      ? [checkDepths, checkWindows, checkByteOrder].flatMap((check) => check(memory, given))
      : []),
  ];
  const notes = [
    ...own.notes,
    ...unreset.filter((one) => typeof one === 'string'),
    restingLowNote(given, timing),
    memory !== null && offsetNote(memory),
    memory !== null && coloursNote(memory),
    orphans > 0 &&
      `The capture opens within a command; its ${formatCount(orphans, 'data word')} cannot be placed, and are left out.`,
    commands.padding > 0 &&
      `${formatCount(commands.padding, 'NOP')} on the 3-line bus are not listed: hosts use them to fill whole bytes.`,
    memory !== null &&
      memory.framesLeftOut > 0 &&
      `After ${formatCount(memory.frames.length, 'frame')}, a further ${formatCount(memory.framesLeftOut)} are drawn into the last. To see them, give --from.`,
  ];
  return {
    findings,
    notes: notes.filter((note) => note !== false),
    assumptions: [...own.assumptions, ...(memory ? memoryAssumptions(memory) : [])],
  };
}

function memoryAssumptions({ depths, blind, display }: MemoryMeasurements): string[] {
  const unset = depths.get(null);
  const basis =
    unset?.explained.size === 0 ? 'which is usual' : 'which is what fills their windows';
  const size = blind && `${blind.area.width} × ${blind.area.height}`;
  return [
    unset &&
      `The capture does not show the depth being set. Pixels are drawn with ${unset.first.depth} bits, ${basis}.`,
    size &&
      `Pixels are written to a window that the capture does not show being set. It is taken to be ${size}${display.glass ? '' : '; for another size, give --glass'}.`,
  ].filter((text) => typeof text === 'string');
}
