/** Respells Python, and the `#` comments of pasted text, so that the C reader takes them. Lines stay. */
import type { SourceFile } from '../../source.ts';

const SIGN_OF_PYTHON =
  /\bb["']\\x|^[ \t]*(?:def \w+\(|import \w|from [\w.]+ import |for \w.* in |\w+ ?= ?[([])/m;
const PYTHON_PIECE =
  /#.*|\b[bfr]{0,2}?(?:"""|''')|"""|'''|(\bb)?("(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?)|\/\//g;
/** What may hold a `#` that starts no comment, and then the comment. */
const C_PIECE =
  /\/\*[^]*?(?:\*\/|$(?![^]))|\/\/.*|"(?:\\.|[^"\\\n])*"?|'\\?.'|^[ \t]*#([ \t]*)(\w*)(?:\\\n|.)*|#.*/gm;
const DIRECTIVE = /^(?:ifn?def|define|undef|include|pragma|error|warning)$/;
const CONDITIONAL = /^(?:if|elif|elifn?def|else|endif)$/;

export function isPython({ name, text }: SourceFile): boolean {
  if (/\.(?:py|c|h|cc|cpp|hpp|ino)$/i.test(name)) return /\.py$/i.test(name);
  return SIGN_OF_PYTHON.test(text) && !/;[ \t]*$|^#(?:define|include)/m.test(text);
}

export function asC(source: SourceFile): SourceFile {
  const text = isPython(source)
    ? withBraces(withCStrings(source.text))
    : withoutRemarks(source.text);
  return { ...source, text };
}

function withoutRemarks(text: string): string {
  const hasConditionals = /^[ \t]*#[ \t]*endif/m.test(text);
  return text.replace(C_PIECE, (piece, space?: string, word?: string) => {
    const isConditional = CONDITIONAL.test(word ?? '') && (hasConditionals || space === '');
    const isRemark = /^\s*#/.test(piece) && !isConditional && !DIRECTIVE.test(word ?? '');
    return isRemark ? lineEndsOf(piece) : piece;
  });
}

/** Comments and text go. Each byte of a bytes literal becomes a string, as C's `\x` has no end. */
function withCStrings(text: string): string {
  const scanner = new RegExp(PYTHON_PIECE);
  let [result, from] = ['', 0];
  for (let match; (match = scanner.exec(text)); from = scanner.lastIndex) {
    const [piece, bytesPrefix, quoted] = match as [string, string?, string?];
    result += text.slice(from, match.index);
    if (piece === '//') result += '/';
    else if (quoted !== undefined && bytesPrefix) {
      const bytes = quoted.slice(1, -1).match(/\\x[\da-f]{2}|\\[0-7]{1,3}|\\[^]|[^]/gi) ?? [''];
      result += bytes.map((byte) => `"${byte.length === 1 ? escaped(byte) : byte}"`).join('');
    } else if (quoted !== undefined) result += `text${lineEndsOf(quoted)}`;
    else if (!piece.startsWith('#')) {
      const end = text.indexOf(piece.slice(-3), scanner.lastIndex);
      scanner.lastIndex = end < 0 ? text.length : end + 3;
      result += lineEndsOf(text.slice(match.index, scanner.lastIndex));
    }
  }
  return result + text.slice(from);
}

function escaped(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16)}`;
}

function withBraces(text: string): string {
  const indents: number[] = [];
  const output = logicalLines(text).map((line) => {
    const indent = line.search(/\S/);
    if (indent < 0) return line;
    let closers = '';
    for (; (indents.at(-1) ?? -1) >= indent; indents.pop()) closers += '}';
    const [, keyword = '', rest = ''] = /^\s*(?:async )?(\w*)([^]*)/.exec(line) ?? [];
    const colon = rest.lastIndexOf(':');
    const opener = colon < 0 ? null : openerOf(keyword, rest.slice(0, colon));
    if (opener === null) return `${closers}${line};`;
    indents.push(indent);
    return `${closers}${opener}{${rest.slice(colon + 1)};`;
  });
  return output.join('\n') + '}'.repeat(indents.length);
}

/** Null if the keyword opens no block. */
function openerOf(keyword: string, head: string): string | null {
  if (keyword === 'def') {
    const end = head.lastIndexOf(')') + 1;
    return head.slice(0, end).replace(/\bself\b/, '') + lineEndsOf(head.slice(end));
  }
  if (keyword === 'if' || keyword === 'elif')
    return `${keyword === 'if' ? '' : 'else '}if(${head})`;
  // A list in a loop's header gets a name, by which it is found as a table.
  const list = keyword === 'for' ? /\sin\s+(?=[([])/.exec(head) : null;
  if (list) return `table=${head.slice(list.index + ' in'.length)};while(table)`;
  if (keyword === 'for' || keyword === 'while') return `while(${head})`;
  if (keyword === 'except') return `if(exception)${lineEndsOf(head)}`;
  if (keyword === 'else') return keyword;
  return /^(?:class|with|try|finally)$/.test(keyword) ? lineEndsOf(head) : null;
}

/** A line goes on while a bracket is open, and after a backslash. */
function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let [depth, goesOn] = [0, false];
  for (const line of text.split('\n')) {
    if (goesOn) lines[lines.length - 1] += `\n${line}`;
    else lines.push(line);
    depth = Math.max(0, depth + line.split(/[([{]/).length - line.split(/[)\]}]/).length);
    goesOn = depth > 0 || line.endsWith('\\');
  }
  return lines;
}

function lineEndsOf(text: string): string {
  return text.replace(/[^\n]+/g, '');
}
