/** The shape of a profile, once it is merged with what it extends. */
import { z } from 'zod';
import { COMMAND_BUSES, LONGEST_SIDE, PIXEL_DEPTHS } from '../../model/command-bus.ts';
import { BYTE_ORDERS, ENCODINGS } from '../../model/video.ts';
import { ACTIONS } from '../controller.ts';

const text = z.string().trim().min(1).max(1000);
/** YAML reads `12` and `5.8` as numbers, though here they are words. */
const label = z.union([text, z.number()]);
const count = z
  .int()
  .min(0)
  .max(2 ** 24);
const standard = z.enum(['ntsc', 'pal']);
const level = z.enum(['high', 'low']);
const span = z.string().regex(/^\d{1,8}-\d{1,8}$/, 'expected a number, or a range such as 5-3');
const numberOrSpan = z.union([count, span], 'expected a number, or a range such as 5-3');

const assumption = text
  .optional()
  .describe('Why this is believed, where the datasheet does not print it. Breaking it only warns.');
const exceeded = text
  .optional()
  .describe('How far working boards are known to go beyond it. Breaking it only warns.');
const section = label.optional().describe('The section of the datasheet to cite.');

function oneOrMore<Item extends z.ZodType>(item: Item): z.ZodUnion<[Item, z.ZodArray<Item>]> {
  return z.union([item, z.array(item).min(1)]);
}

/** Entries are named, so that a profile can override one of those it inherits. */
function named<Entry extends z.ZodType>(entry: Entry): z.ZodRecord<z.ZodString, Entry> {
  const name = z.string().regex(/^[A-Za-z][\w./+ -]{0,63}$/, {
    error: 'expected a name that starts with a letter and has only letters, digits and _ . / + -',
  });
  return z.record(name, entry);
}

const video = { mode: oneOrMore(text).optional(), standard: standard.optional() };

const condition = z
  .object(video)
  .catchall(oneOrMore(numberOrSpan))
  .optional()
  .describe('Holds when the mode, the standard and each named field have one of the given values.');

const mode = z.strictObject({
  encoding: z.enum(ENCODINGS),
  activeClocks: count.min(1).max(16384).describe('The clocks of a line that carry the picture.'),
  framing: oneOrMore(z.enum(['sync', 'de', 'embedded'])).default('sync'),
  needsSyncs: z
    .boolean()
    .optional()
    .describe('HSYNC and VSYNC must run, though DE marks the picture.'),
  standards: z.array(standard).default([]).describe('Those whose timing differs in this mode.'),
});

const row = z.strictObject({
  symbol: text.optional(),
  min: z.number().optional(),
  typ: oneOrMore(z.number()).optional(),
  max: z.number().optional(),
  section,
  assumption,
  exceeded,
  floor: z
    .number()
    .optional()
    .describe('With exceeded: what no working board is known to go below. Less fails.'),
});

const table = z.strictObject({
  section,
  when: z.strictObject(video).optional(),
  bus: oneOrMore(z.literal([...COMMAND_BUSES, 8080]))
    .optional()
    .describe('The command buses that it holds for.'),
  rows: named(row).describe('Each is named by its parameter, then perhaps a unit, odd or even.'),
});

const meaning = {
  text: text.optional().describe('{} stands for the name or the amount; {+} gives it a sign.'),
  values: z
    .union([z.array(label), z.record(z.string().regex(/^\d{1,8}$/), label)])
    .optional()
    .describe('A name for each value, from 0 up or by number. A value with none is reserved.'),
  scale: z.number().optional().describe('The amount is the value times scale, plus offset.'),
  offset: z.number().optional(),
  decimals: count.max(6).optional(),
  min: count.optional().describe('The lowest legal value.'),
  max: count.optional().describe('The highest legal value.'),
};

const field = z.strictObject({
  bits: numberOrSpan,
  default: count.optional().describe('Leave it out where it is unknown.'),
  advised: count.optional().describe('What advice writes in place of an unknown or unfit default.'),
  about: text.optional(),
  atOnce: z.union([z.boolean(), z.array(count)]).default(false),
  ...meaning,
  cases: named(z.strictObject({ when: condition, ...meaning, assumption })).default({}),
  assumption,
});

const register = z.strictObject({
  fields: named(field),
  dontCare: numberOrSpan.optional().describe('Bits that may have any value. Others must be 0.'),
});

const serial = z.strictObject({
  section,
  registerSection: section,
  length: count.min(2).max(32).describe('The bits in a word.'),
  word: text.describe('The bits in the order clocked, such as "R A6-A0 D7-D0".'),
  keeps: z.enum(['first', 'last', 'none']).describe('Which bits of a long transfer count.'),
  takesEffect: z.enum(['vsync', 'at-once']).default('vsync'),
  writeOnly: z
    .boolean()
    .default(false)
    .describe('The word has a read bit, but reading is forbidden.'),
  reset: z
    .strictObject({ field: text, value: count, latched: z.boolean().default(false) })
    .optional(),
  assumptions: z
    .strictObject({ word: assumption, keeps: assumption, takesEffect: assumption })
    .default({}),
});

const byte = count.max(255);
const side = count.min(1).max(LONGEST_SIDE);
const bus = z.strictObject({
  depths: z
    .array(z.literal(PIXEL_DEPTHS))
    .describe('The bits of a pixel that it takes on this bus.'),
});

const controller = z.strictObject({
  section,
  commandSection: section,
  buses: z.partialRecord(z.enum(COMMAND_BUSES), bus),
  memory: z.strictObject({ width: side, height: side }).optional().describe('With no rotation.'),
  banks: named(named(count))
    .default({})
    .describe('For each bank, the fields that select it, with their values.'),
});

const parameterField = field.omit({ atOnce: true }).extend({
  byte: numberOrSpan.default(1).describe('Its parameter, from 1; or several, the first on top.'),
  bits: numberOrSpan.optional().describe('Within those bytes. Leave it out for all.'),
});

const command = z.strictObject({
  opcode: byte,
  bank: text.optional().describe('Leave it out for a command that works in every bank.'),
  about: text.optional(),
  does: z.enum(ACTIONS).optional(),
  parameters: z
    .union([z.literal('any'), oneOrMore(numberOrSpan)])
    .optional()
    .describe('How many it takes. Leave it out for as many as its default and its fields have.'),
  default: z.array(byte).max(256).optional().describe('Its parameters after a reset.'),
  fields: named(parameterField).default({}),
  sets: named(count).optional().describe('Fields that it sets merely by being sent.'),
  survivesReset: z
    .boolean()
    .default(false)
    .describe('The reset command leaves its fields as they are.'),
  section,
  assumption,
});

const wait = z.strictObject({
  after: oneOrMore(text).describe('Commands, or RESX for the end of a reset pulse.'),
  before: oneOrMore(text).optional().describe('Leave it out for any command.'),
  when: condition,
  ms: z.number().positive(),
  habit: text
    .optional()
    .describe('Why drivers wait this long, though no datasheet asks it. Less is only noted.'),
  section,
  assumption,
  exceeded,
});

const rule = z.strictObject({ when: condition, section, assumption });
const pins = z
  .string()
  .regex(/^[12]?\d-[12]?\d$/, 'expected a range of pins below 30, such as 17-12')
  .transform((range) =>
    range
      .split('-')
      .map(Number)
      .sort((a, b) => a - b),
  );
const dots = z.enum(['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR']);

/** What the rules of every setting have in common. */
export type RuleEntry = z.infer<typeof rule> & {
  value: unknown;
  plus?: Record<string, number | number[]>;
  flippedBy?: string[];
};

function rules(value: z.ZodType): z.ZodOptional<z.ZodType<Record<string, RuleEntry>>> {
  return named(rule.extend({ value })).optional();
}

const flags = named(
  rule.extend({
    value: z.boolean(),
    flippedBy: z
      .array(text)
      .optional()
      .describe('One-bit fields, each of which inverts it when set.'),
  }),
).optional();

const sum = rule.extend({
  value: z.int().min(-16384).max(16384).default(0),
  plus: named(z.union([z.int(), z.array(z.int())]))
    .optional()
    .describe('For each field, a factor for its amount, or a table indexed by its value.'),
});
const sums = named(sum).optional();

const settings = z.strictObject({
  modes: rules(z.array(text)),
  standard: rules(z.enum(['ntsc', 'pal', 'auto'])),
  power: rules(z.enum(['on', 'standby', 'reset'])),
  screen: rules(z.enum(['picture', 'dark', 'white'])),
  inverted: flags,
  fieldsAfterStandby: sums,
  clockEdge: rules(z.enum(['rising', 'falling'])),
  hsyncActive: rules(level),
  vsyncActive: rules(level),
  deActive: rules(level),
  byteOrder: rules(z.enum(BYTE_ORDERS)),
  dotOrder: rules(z.tuple([dots, dots])),
  hStart: sums,
  vStartOdd: sums,
  vStartEven: sums,
  activeLines: named(sum.extend({ value: count.max(4096).default(0) })).optional(),
  mirrorX: flags,
  mirrorY: flags,
  colourPins: rules(z.tuple([pins, pins, pins])),
  scanBackPorch: sums,
  scanFrontPorch: sums,
  scanLineClocks: sums,
  pixelBits: rules(z.literal(PIXEL_DEPTHS)),
  littleEndian: flags,
  swapAxes: flags,
  flipColumns: flags,
  flipRows: flags,
  wraps: flags,
  bgr: flags,
  eightColours: flags,
  refreshUpwards: flags,
  scrollTop: sums,
  scrollBottom: sums,
  scrollStart: sums,
  yuvFormula: rules(
    z.strictObject({
      gain: z.number(),
      black: z.number(),
      rCr: z.number(),
      gCr: z.number(),
      gCb: z.number(),
      bCb: z.number(),
      luma: z.enum(['each', 'mean', 'first']),
    }),
  ),
});

const initStep = z.strictObject({
  when: z.strictObject(video).optional(),
  set: named(count).describe('Fields of one register, and the values to write.'),
  section,
  assumption,
});

export const FORMAT_VERSION = 1;

export const profileSchema = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  extends: text.optional().describe('A built-in id, or a path from this file’s folder.'),
  name: text.describe('Maker and part number.'),
  datasheet: text.optional().describe('The part number that citations begin with.'),
  resetPin: z.boolean().default(false),
  modes: named(mode).default({}).describe('Of its pixel bus. A controller may have none.'),
  symbols: named(text)
    .default({})
    .describe('The symbol of each parameter, where a row gives none.'),
  limits: named(table).default({}),
  serial: serial.optional(),
  registers: named(register).default({}).describe('Named R and the address: R13 or R0Dh.'),
  controller: controller
    .optional()
    .describe('In place of serial, for a panel that takes DCS commands.'),
  commands: named(command).default({}),
  waits: named(wait).default({}),
  settings: settings.describe('For each setting, named rules. The first that holds decides.'),
  init: named(initStep).default({}).describe('The recommended init: named writes, in order.'),
  notChecked: named(text).default({}),
});

export type Profile = z.infer<typeof profileSchema>;
export type ConditionEntry = z.infer<typeof condition>;
export type FieldEntry = z.infer<typeof field>;
export type CommandEntry = z.infer<typeof command>;
