/** Parses the declarations of a value change dump (IEEE 1364-2005, 18.2). */
import type { Channel } from '../../capture.ts';
import { InputError } from '../../input-error.ts';
import { checkChannelCount, MAX_VCD_CHANNELS, MAX_VCD_HEADER_BYTES } from '../../limits.ts';
import { utf8OrLatin1, piecesOf } from '../../text/text-chunks.ts';
import type { Source } from '../format.ts';
import { vectorChannels } from '../vector.ts';

interface Variable {
  readonly id: string;
  /** With a dot after each level. */
  readonly scope: string;
  /** Without the scope, least significant first. Empty where it is no set of wires. */
  readonly bits: readonly Channel[];
}

export interface Header {
  readonly version: string;
  /** The comments, and any text outside a declaration. */
  readonly remarks: string;
  readonly timescale: string | null;
  readonly variables: readonly Variable[];
  /** Where the value changes begin. */
  readonly bodyOffset: number;
  readonly bodyLine: number;
}

const NOT_WIRES = /^(real|realtime|shortreal|string|event|parameter|real_parameter)$/i;
const MAX_REMARK_LENGTH = 1 << 14;
const MAX_SCOPE_DEPTH = 256;

export async function readHeader(source: Source): Promise<Header> {
  const parser = new HeaderParser(source.name);
  let offset = 0;
  let line = 1;
  for await (const { bytes } of piecesOf(source, { unit: 'token' })) {
    for (const { 0: token, index } of bytes.toString('latin1').matchAll(/[^\0- ]+|\n/g)) {
      if (token === '\n') line++;
      else if (parser.take(token, line)) return parser.header(offset + index + token.length, line);
    }
    if ((offset += bytes.length) > MAX_VCD_HEADER_BYTES) {
      throw new InputError(
        `${source.name} has more than 64 MiB of declarations, which is the limit.`,
        'Dump only the signals of the panel.',
      );
    }
  }
  throw new InputError(
    `${source.name} is cut off at line ${line}: it ends among its declarations, before $enddefinitions.`,
    'Copy or export the capture again.',
  );
}

class HeaderParser {
  #keyword: string | null = null;
  #words: string[] = [];
  readonly #scopes: string[] = [''];
  readonly #variables: Variable[] = [];
  #channelCount = 0;
  #version = '';
  #remarks = '';
  #timescale: string | null = null;

  constructor(private readonly fileName: string) {}

  /** Returns whether the declarations have ended. */
  take(token: string, line: number): boolean {
    const keyword = this.#keyword;
    if (keyword === null) {
      if (!token.startsWith('$')) this.#remark(token);
      else if (token !== '$end') this.#keyword = token.toLowerCase();
    } else if (token !== '$end') {
      if (this.#words.length < MAX_REMARK_LENGTH) this.#words.push(token);
    } else {
      this.#declare(keyword, this.#words, line);
      this.#keyword = null;
      this.#words = [];
      return keyword === '$enddefinitions';
    }
    return false;
  }

  header(bodyOffset: number, bodyLine: number): Header {
    const [version, remarks, timescale] = [this.#version, this.#remarks, this.#timescale];
    return { version, remarks, timescale, variables: this.#variables, bodyOffset, bodyLine };
  }

  #declare(keyword: string, words: string[], line: number): void {
    if (keyword === '$var') this.#variable(words, line);
    else if (keyword === '$scope') this.#enter(nameOf(words.slice(1)), line);
    else if (keyword === '$upscope' && this.#scopes.length > 1) this.#scopes.pop();
    else if (keyword === '$timescale') this.#timescale = words.join(' ');
    else if (keyword === '$version') this.#version = words.join(' ');
    else if (keyword === '$comment') this.#remark(words.join(' '));
  }

  #remark(text: string): void {
    if (this.#remarks.length < MAX_REMARK_LENGTH) this.#remarks += ` ${text}`;
  }

  #enter(scope: string, line: number): void {
    if (this.#scopes.length > MAX_SCOPE_DEPTH)
      throw this.#malformed(line, `scopes nest more than ${MAX_SCOPE_DEPTH} deep`);
    this.#scopes.push(this.#scopes[this.#scopes.length - 1] + (scope && `${scope}.`));
  }

  #variable(words: string[], line: number): void {
    const [type, widthText, id] = words;
    if (words.length < 3 || !/^\d+$/.test(widthText) || words.includes('$var', 3)) {
      throw this.#malformed(line, 'expected "$var TYPE WIDTH ID NAME $end"');
    }
    const width = NOT_WIRES.test(type) ? 0 : Number(widthText);
    checkChannelCount(this.fileName, (this.#channelCount += Math.max(1, width)), MAX_VCD_CHANNELS);
    const scope = this.#scopes[this.#scopes.length - 1];
    this.#variables.push({ id, scope, bits: vectorChannels(nameOf(words.slice(3)), width) });
  }

  #malformed(line: number, problem: string): InputError {
    return new InputError(
      `${this.fileName}, line ${line}: ${problem}.`,
      'Export or dump the capture again.',
    );
  }
}

/** sigrok writes names with their spaces; a simulator sets a range apart and escapes with `\`. */
function nameOf(words: readonly string[]): string {
  const text = words.join(' ').replace(/^\\/, '').replaceAll(' [', '[');
  return utf8OrLatin1(Buffer.from(text, 'latin1'));
}
