/** How much a run of commands looks like DCS. Many other displays use the same wires. */
import { sum } from '../../measure/statistics.ts';
import { LONGEST_SIDE } from '../../model/command-bus.ts';
import { parameterValue, takesCount, writesMemory } from '../../panels/commands.ts';
import type { ControllerCommand } from '../../panels/controller.ts';
import { isReserved } from '../../panels/meanings.ts';

export interface Glimpsed {
  readonly opcode: number;
  /** The first few of its data words, and the number of all. */
  readonly parameters: readonly number[];
  readonly count: number;
}

export interface Likeness {
  readonly score: number;
  readonly isDcs: boolean;
}

/** The standard commands by opcode. */
export type CommandSet = ReadonlyMap<number, ControllerCommand>;

/** More commands tell no more, and a wrong guess at the pins yields them without end. */
export const COMMANDS_GLIMPSED = 300;
export const PARAMETERS_GLIMPSED = 6;

/** Nearly every init has these, and chance does not give several of them. */
const LANDMARKS = ['SLPOUT', 'DISPON', 'COLMOD', 'MADCTL'];
/** A controller may give a few standard opcodes another use. */
const FITS_A_MISFIT = 3;
/** No other use of a memory write's opcode takes this much data. */
const BYTES_OF_A_PICTURE = 1000;

/** The last command may be short, as the glance may have cut it. */
export function likenessOf(commands: readonly Glimpsed[], standard: CommandSet): Likeness {
  const [fitting, misfits] = [new Map<ControllerCommand, number>(), new Set<number>()];
  for (const glimpsed of commands) {
    const known = standard.get(glimpsed.opcode);
    if (!known || known.does === 'read' || (glimpsed.opcode === 0 && glimpsed.count === 0))
      continue;
    if (fits(glimpsed, known)) fitting.set(known, glimpsed.count > 0 ? 2 : 1);
    else if (glimpsed !== commands.at(-1) || glimpsed.count > PARAMETERS_GLIMPSED)
      misfits.add(glimpsed.opcode);
  }
  const seen = [...fitting.keys()];
  const hasWindow = seen.filter(({ does }) => does === 'columns' || does === 'rows').length === 2;
  const landmarks = seen.filter(({ name }) => LANDMARKS.includes(name)).length;
  const withParameters = commands.filter(({ count }) => count > 0 && count < BYTES_OF_A_PICTURE);
  const isOnlyPictures =
    commands.length > 1 &&
    commands.every(({ opcode }) => writesMemory(standard.get(opcode))) &&
    commands[0].count >= BYTES_OF_A_PICTURE;
  const hasInit =
    landmarks > 2 || (landmarks === 2 && new Set(withParameters.map((c) => c.opcode)).size > 2);
  const points = sum([...fitting.values()]);
  return {
    score: points - 2 * misfits.size + filledWindows(commands, standard),
    isDcs: (hasWindow || hasInit || isOnlyPictures) && FITS_A_MISFIT * misfits.size <= points,
  };
}

/** The likeliest first. */
export function byLikeness(a: Likeness, b: Likeness): number {
  return Number(b.isDcs) - Number(a.isDcs) || b.score - a.score;
}

function fits({ parameters, count }: Glimpsed, known: ControllerCommand): boolean {
  if (!takesCount(known, count)) return false;
  if (known.does === 'columns' || known.does === 'rows')
    return count === 4 && lengthOf(parameters) > 0 && lengthOf(parameters) <= LONGEST_SIDE;
  return known.fields.every(
    (field) =>
      field.lastByte >= parameters.length ||
      !isReserved(field.meanings[field.meanings.length - 1], parameterValue(field, parameters)),
  );
}

function lengthOf([firstHigh, firstLow, lastHigh, lastLow]: readonly number[]): number {
  return 256 * (lastHigh - firstHigh) + lastLow - firstLow + 1;
}

/** One point if some window is followed by just the data that fills it. */
function filledWindows(commands: readonly Glimpsed[], standard: CommandSet): number {
  const size = { columns: NaN, rows: NaN };
  let words = 0;
  for (const { opcode, parameters, count } of commands) {
    const does = standard.get(opcode)?.does;
    if (does === 'columns' || does === 'rows') size[does] = lengthOf(parameters);
    if (does !== 'write' && does !== 'continue') continue;
    words = does === 'write' ? count : words + count;
    if ([1, 1.5, 2, 3].includes(words / size.columns / size.rows)) return 1;
  }
  return 0;
}
