/** Host sources for tests, and a user who edits one as a fix says. */
import { readTimings } from '../../../../decoders/hosts/timing/read.ts';

export const read = (text: string, defines: Record<string, number | null> = {}) =>
  readTimings({ name: 'host', text }, { defines: new Map(Object.entries(defines)) });

/** Sync, back porch, active and front porch; then the same down the screen. */
export const countsOf = ({ h, v }) =>
  [h, v].flatMap(({ sync, backPorch, active, frontPorch }) => [
    sync,
    backPorch,
    active,
    frontPorch,
  ]);

export const flagsOf = ({ hsyncActive, vsyncActive, deActive, latchEdge }) =>
  [hsyncActive, vsyncActive, deActive, latchEdge].map((flag) => flag ?? '-').join(' ');

/** Follows "FILE line 3: set a to 1; line 4: add b" by its words alone. */
export function applyFix(text: string, fix: string): string {
  const lines = text.split('\n');
  const clauses = [
    ...fix.matchAll(
      /line (\d+): (set|add|remove) (.+?)(?:,? (?:set )?to (.+?))?(?=; |\.?$|, or )/g,
    ),
  ];
  if (clauses.length === 0) throw new Error(`No edit in: ${fix}`);
  for (const [, number, action, name, value] of clauses) {
    const i = Number(number) - 1;
    const before = lines[i];
    if (action === 'set') lines[i] = set(before, name, value);
    else if (action === 'remove') lines[i] = before.replace(name, '');
    else lines[i] = add(before, name, value);
    if (lines[i] === before) throw new Error(`Cannot ${action} ${name} in: ${before}`);
  }
  return lines.join('\n');
}

function set(line: string, name: string, value: string): string {
  const position = Number(/number (\d+)/.exec(name)?.[1]);
  if (position) {
    let seen = 0;
    return line.replace(/(?<=[= ])[\d.]+(?= |$)/g, (old) => (++seen === position ? value : old));
  }
  if (name.includes('(argument')) {
    return line.replace(new RegExp(String.raw`\w+(?= /\* ${name.split(' ')[0]} )`), value);
  }
  if (line.startsWith('Modeline')) return line.replace(new RegExp(`[-+]${name}`), value);
  if (line.startsWith('#define')) return `#define ${name} ${value}`;
  const old = new RegExp(
    String.raw`(?<![\w-])(${name}\s*[=:]\s*)(<[^>]*>|\{[^}]*\}|[^,;*]*[^,;* ])`,
  );
  return line.replace(
    old,
    (_, lead, was) => lead + (/^</.test(was) && !/^</.test(value) ? `<${value}>` : value),
  );
}

function add(line: string, name: string, value?: string): string {
  if (line.startsWith('dtoverlay')) return `${line},${name}${value ? `=${value}` : ''}`;
  return `${line} ${name.includes('-') ? `${name} = <${value}>;` : `.${name} = ${value},`}`;
}
