/** What the panel expects of the wire, given its registers, and which writes would change that. */
import { formatBytes, formatHex } from '../measure/quantities.ts';
import { BASES, type RegisterState } from '../model/timeline.ts';
import { findWrites, type RegisterWrite } from './find-writes.ts';
import { ANY_VIDEO } from './limits.ts';
import { type OperatingPoint, operatingPointOf, variantsOf } from './operating-point.ts';
import type { Panel, Setting, SettingName, SettingValues, VideoContext } from './panel.ts';
import { applyRules, trimsOf } from './rules.ts';
import { writeWord } from './word.ts';

const DOUBTFUL =
  'The registers hold what was decoded, though a transfer could not be read for sure.';

/** Null where the profile does not say, or what it depends on is unknown. */
export function settingOf<Name extends SettingName>(
  panel: Panel,
  name: Name,
  state: RegisterState,
  context: VideoContext,
): Setting<Name> | null {
  if (name === 'power' && state.resetPinLow) return heldInReset(panel) as Setting<Name>;
  const outcome = applyRules(panel, name, operatingPointOf(panel, state, context));
  if (!outcome) return null;
  const { rule, value, deciding, excluding } = outcome;
  const trims = trimsOf(rule);
  const states = [...deciding, ...excluding]
    .filter((field) => !trims.includes(field) || state.fields[field].basis !== 'default')
    .map((field) => state.fields[field]);
  const named = [...new Set([...deciding, ...excluding])];
  return {
    value,
    basis: BASES.find((basis) => states.some((field) => field.basis === basis)) ?? 'fixed',
    because: named.map((field) => `${field} = ${state.fields[field].value ?? '?'}`).join(', '),
    source: rule.source,
    assumption: rule.assumption ?? (states.some(({ doubtful }) => doubtful) ? DOUBTFUL : null),
  };
}

/**
 * The fewest legal writes that would give all that is `wanted`, one to each register.
 * Null if no register can, or none need change. For `modes`, every wanted id must be among them.
 */
export function writesFor(
  wanted: Partial<SettingValues>,
  { panel, state, context }: { panel: Panel; state: RegisterState; context: VideoContext },
): RegisterWrite[] | null {
  if (state.resetPinLow) return null;
  const writes = findWrites(panel, wanted, operatingPointOf(panel, state, context)) ?? [];
  return writes.length > 0 ? writes : null;
}

/** `R7 = 0x4A (word 0x074A)`, or `COLMOD (3A 55)`. */
export function writesInWords(writes: readonly RegisterWrite[]): string {
  const inWords = (write: RegisterWrite): string => {
    if ('command' in write)
      return `${write.command.name} (${formatBytes([write.command.opcode, ...write.parameters])})`;
    const { layout, register, data } = write;
    const whole = formatHex(writeWord(layout, register.address, data), layout.length);
    return `${register.name} = ${formatHex(data, layout.data.length)} (word ${whole})`;
  };
  // The command before may select the bank.
  const isOrdered = writes.some((write) => 'command' in write && write.command.bank !== null);
  return writes.map(inWords).join(isOrdered ? ', then ' : ' and ');
}

/** The operating point that the registers alone describe: in the modes and the standard they select. */
export function programmedPoint(panel: Panel, state: RegisterState): OperatingPoint {
  const point = operatingPointOf(panel, state, ANY_VIDEO);
  const selected = applyRules(panel, 'modes', point)?.value;
  const standard = applyRules(panel, 'standard', point)?.value ?? 'auto';
  const modes = panel.modes.filter(({ id }) => selected?.includes(id) ?? true);
  const context = { mode: null, standard: standard === 'auto' ? null : standard };
  return { ...point, variants: variantsOf(modes, context) };
}

function heldInReset({ name }: Panel): Setting<'power'> {
  return {
    value: 'reset',
    basis: 'seen',
    because: 'the reset pin is low',
    source: name,
    assumption: null,
  };
}
