/** Builds a sequence step by step. A write with any part in doubt is left out whole. */
import { formatHex } from '../../measure/quantities.ts';
import { writeWord } from '../../panels/word.ts';
import { type SourceLine, tooLarge, type Unknown, unknownAt } from '../source.ts';
import type { Item } from './item.ts';
import type { InitSequence, InitStep, PassedOver, Target, WordTarget } from './sequence.ts';

/** Steps, bytes and remarks. The longest vendor inits have a few thousand; a megabyte of words has these. */
const MAX_ENTRIES = 1 << 18;
const MAX_BYTE = 0xff;

type Quoted = Pick<Item, 'file' | 'line' | 'text'>;

interface OpenCommand {
  readonly kind: 'command';
  readonly opcode: number;
  readonly parameters: number[];
}

export class Recorder<T extends Target = Target> {
  private readonly steps: InitStep[] = [];
  private readonly unresolved: Unknown[] = [];
  private readonly passedOver: PassedOver[] = [];
  private readonly notes = new Set<string>();
  private readonly takenByName = new Set<string>();
  /** The command that data belongs to. `lost` if it is left out, and its data with it. */
  private open: OpenCommand | 'lost' | null = null;
  private hasAllDelays = true;
  private entries = 0;

  constructor(
    readonly target: T,
    private readonly origin: SourceLine & { readonly name: string },
  ) {}

  command(opcode: Item, parameters: readonly Item[] = []): void {
    const value = this.opcodeByName(opcode) ?? this.byteOf(opcode);
    this.open = value === null ? 'lost' : { kind: 'command', opcode: value, parameters: [] };
    if (this.open !== 'lost') this.add(this.steps, this.open);
    this.data(parameters);
  }

  /** More parameters for the last command. */
  data(bytes: readonly Item[]): void {
    for (const item of bytes) {
      const { open } = this;
      if (open === null) {
        this.refuse(item, 'data comes before any command');
        this.open = 'lost';
      } else if (!this.passesOverPixels(item)) {
        const value = this.byteOf(item, open === 'lost' ? undefined : open.parameters.at(-1));
        if (value === null) this.loseCommand();
        else if (open !== 'lost') this.add(open.parameters, value);
      }
    }
  }

  /** Data that may or may not be sent, or whose length is not known. */
  doubtfulData(at: SourceLine, unknowns: readonly Unknown[]): void {
    if (this.passesOverPixels(at)) return;
    this.leaveOpen(unknowns);
    this.loseCommand();
  }

  /** Writes that may or may not be sent. Data that follows is theirs. */
  doubtfulWrites(unknowns: readonly Unknown[]): void {
    this.leaveOpen(unknowns);
    this.open = 'lost';
  }

  word(this: Recorder<WordTarget>, at: Quoted, word: number): void {
    const { length } = this.target.layout;
    if (fits(word, length)) this.add(this.steps, { kind: 'word', word });
    else this.refuse(at, `${at.text} does not fit the panel’s ${length}-bit word`);
  }

  register(this: Recorder<WordTarget>, at: Quoted, address: number, data: number): void {
    const { layout } = this.target;
    const [addressBits, dataBits] = [layout.address.length, layout.data.length];
    if (fits(address, addressBits) && fits(data, dataBits)) {
      this.add(this.steps, { kind: 'word', word: writeWord(layout, address, data) });
      return;
    }
    const room = `${addressBits} address bits and ${dataBits} data bits`;
    this.refuse(at, `"${at.text}" does not fit the panel’s ${room}`);
  }

  /** Delays in a row become one. */
  delay(length: Item, msPerUnit = 1): void {
    const { value } = length.number;
    if (value === null || value < 0) this.unknownDelay(length, `a delay of ${length.text}`);
    else this.wait(value * msPerUnit);
  }

  unknownDelay(at: SourceLine, what: string): void {
    this.hasAllDelays = false;
    this.passOver(at, what);
  }

  append({ steps, unresolved, passedOver, hasAllDelays, notes }: InitSequence): void {
    this.hasAllDelays &&= hasAllDelays;
    for (const step of steps) {
      if (step.kind === 'delay') this.wait(step.ms);
      else this.add(this.steps, step);
    }
    this.leaveOpen(unresolved);
    for (const each of passedOver) this.add(this.passedOver, each);
    for (const note of notes) this.note(note);
    this.open = null;
  }

  /** For what no `--define` can settle. */
  refuse(at: SourceLine, reason: string): void {
    this.leaveOpen([unknownAt(at, reason)]);
  }

  leaveOpen(unknowns: readonly Unknown[]): void {
    for (const unknown of unknowns) this.add(this.unresolved, unknown);
  }

  passOver({ file, line }: SourceLine, what: string): void {
    this.add(this.passedOver, { file, line, what });
  }

  note(sentence: string): void {
    this.notes.add(sentence);
  }

  finish(shape: string): InitSequence {
    const { steps, unresolved, passedOver, hasAllDelays } = this;
    const { file, line, name } = this.origin;
    if (this.takenByName.size > 0) {
      const list = [...this.takenByName].join(', ');
      this.note(`Not defined in the source, and taken by their names: ${list}.`);
    }
    const notes = [...this.notes];
    return { file, line, name, shape, steps, unresolved, passedOver, hasAllDelays, notes };
  }

  private wait(ms: number): void {
    const last = this.steps.at(-1);
    if (last?.kind === 'delay') this.steps.splice(-1, 1, { kind: 'delay', ms: last.ms + ms });
    else if (ms > 0) this.add(this.steps, { kind: 'delay', ms });
  }

  /** `LCD_SLPOUT`, from a header that is not at hand, ends in the datasheet's own name. */
  private opcodeByName({ number, text }: Item): number | null {
    const { target } = this;
    const name = /^(?:\w*_)?([A-Z][A-Z\d]+)$/.exec(text)?.[1];
    const isUndefined = number.unknowns?.every((unknown) => unknown.name === text);
    if (target.kind !== 'commands' || name === undefined || !isUndefined) return null;
    const opcode = target.opcodeOf(name);
    if (opcode !== null) this.takenByName.add(`${text} as ${formatHex(opcode, 8)}`);
    return opcode;
  }

  private byteOf(item: Item, previous?: number): number | null {
    const { value, unknowns } = item.number;
    if (value === null)
      this.leaveOpen(unknowns.map((each) => unknownAt(item, each.reason, each.name)));
    else if (fits(value, 8)) return value;
    // `x >> 8` and then `x`, which C cuts to its low byte.
    else if (fits(value, 16) && value >> 8 === previous) return value & MAX_BYTE;
    else this.refuse(item, `${item.text} does not fit a byte`);
    return null;
  }

  private passesOverPixels(at: SourceLine): boolean {
    const { open, target } = this;
    if (!open || open === 'lost' || target.kind !== 'commands') return false;
    const isPixels = target.writesMemory(open.opcode);
    if (isPixels && this.passedOver.at(-1)?.what !== 'pixels') this.passOver(at, 'pixels');
    return isPixels;
  }

  private loseCommand(): void {
    if (this.open && this.open !== 'lost') this.steps.splice(this.steps.lastIndexOf(this.open), 1);
    this.open = 'lost';
  }

  private add<Entry>(list: Entry[], entry: Entry): void {
    if (++this.entries > MAX_ENTRIES)
      throw tooLarge(this.origin.file, 'holds far more than an init');
    list.push(entry);
  }
}

function fits(value: number, bits: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** bits;
}
