/** Reads a timing that C keeps in the members of a struct, whether initialised or assigned. */
import { excludes } from '../../c/branches.ts';
import type { CFile, Context } from '../../c/c-file.ts';
import { type Assignment, elementsOf } from '../../c/statements.ts';
import { type Node, spell } from '../../c/tree.ts';
import { type Evaluation, unresolved } from '../../source.ts';
import type { Dialect, Setting } from '../dialect.ts';
import type { Entry } from '../format.ts';

/** One struct that holds a timing: `config.timings`, as seen from where its key member is set. */
export interface Struct extends Context {
  readonly path: string;
}

/** A struct for each setting of the key member, except where a later one replaces it. */
export function structsWith(file: CFile, key: RegExp): Struct[] {
  const structs = new Map<string, Struct[]>();
  for (const { target, at, scope, value } of file.assignments) {
    const match = key.exec(target);
    if (!match || value.length === 0) continue;
    const path = target.slice(0, match.index);
    const others = (structs.get(path) ?? []).filter(
      (other) => other.scope !== scope || excludes(other.at.branch, at.branch),
    );
    structs.set(path, [...others, { path, at, scope }]);
  }
  return [...structs.values()].flat();
}

export function entryOf(file: CFile, struct: Struct, format: Dialect): Entry {
  const { path, at, scope } = struct;
  const whole = file.lookUp(path, struct);
  const initialiser = whole && 'value' in whole && elementsOf(whole.value) ? whole : null;
  const dialect = initialiser ? zeroed(format) : format;
  const settings = new Map<string, Setting>();
  let start = initialiser?.at ?? at;
  for (const { name, default: fallback } of [...dialect.counts, ...dialect.flags]) {
    const setting =
      memberOf(file, struct, name) ?? (fallback === 0 ? setOutOfSight(file, struct, name) : null);
    if (setting) settings.set(name, setting);
    const found = initialiser ? null : file.lookUp(`${path}.${name}`, struct);
    if (found && 'at' in found && found.at.line < start.line) start = found.at;
  }
  const variable = path.replace(/\.(?:timings?|video_timing|Init)$/, '');
  return {
    name: variable,
    aliases: [
      path,
      variable.split(/[.[]/)[0],
      ...at.via.map(({ name }) => name),
      scope.owner ?? [],
    ].flat(),
    file: start.file,
    line: start.line,
    settings,
    dialect,
    notes: notesOn(file, struct),
  };
}

/** C makes 0 of what an initialiser leaves out. A size or a clock of 0 must be set elsewhere. */
function zeroed(dialect: Dialect): Dialect {
  const counts = dialect.counts.map((field) =>
    field.sum.length === 1 && /Porch|sync/.test(field.sum[0]) ? { ...field, default: 0 } : field,
  );
  return { ...dialect, counts };
}

/** A member that is not named is not 0 if a struct around it is copied, or filled by position. */
function setOutOfSight(file: CFile, struct: Struct, member: string): Setting | null {
  const parts = member.split('.');
  for (let depth = parts.length - 1; depth >= 0; depth--) {
    const around = file.lookUp([struct.path, ...parts.slice(0, depth)].join('.'), struct);
    if (!around || 'unknowns' in around) continue;
    const isPlain = elementsOf(around.value)?.every(
      (each) => each.designator || spell(each.value) === '0',
    );
    if (isPlain) return null;
    const { file: name, line } = around.at;
    const reason = `${member} may be set by what ${around.target} is made from`;
    return { file: name, line, name: member, text: '', ...unresolved(around.at, null, reason) };
  }
  return null;
}

export function notesOn(file: CFile, { at: { branch } }: Context): string[] {
  const condition = branch ? [`It is under "${branch.directive}" on line ${branch.line}.`] : [];
  return [...condition, ...file.assumptions];
}

export function memberOf(file: CFile, struct: Struct, member: string): Setting | null {
  const target = `${struct.path}.${member}`;
  const typical = file.lookUp(`${target}.typ`, struct);
  const found = typical ?? file.lookUp(target, struct);
  if (!found) return null;
  if ('unknowns' in found)
    return { ...found.unknowns[0], ...found, name: member, text: '', value: null };
  if (!typical) return tripleOf(file, found) ?? settingOf(file, found.value, found, found.at.text);
  const setting = settingOf(file, found.value, found, `${member}.typ`);
  const [min, max] = ['min', 'max'].map((end) => memberOf(file, struct, `${member}.${end}`)?.value);
  return min == null || max == null ? setting : { ...setting, bounds: { min, max } };
}

function tripleOf(file: CFile, assignment: Assignment): Setting | null {
  const values = elementsOf(assignment.value)?.map(({ value }) => file.evaluate(value, assignment));
  if (!values) return null;
  const { file: name, line, text } = assignment.at;
  return ofTriple(values, { file: name, line, name: text, text: spell(assignment.value) });
}

/** Of one value, or of min, typ and max. Drivers do list the ends the wrong way round. */
export function ofTriple(
  values: readonly Evaluation[],
  place: Pick<Setting, 'file' | 'line' | 'name' | 'text'>,
): Setting {
  if (values.length === 1) return { ...place, ...values[0] };
  if (values.length !== 3) {
    return {
      ...place,
      ...unresolved(place, null, `${place.name} has neither one value nor three`),
    };
  }
  const numbers = values.flatMap(({ value }) => value ?? []);
  const unknowns = values.flatMap((each) => each.unknowns ?? []);
  if (unknowns.length > 0) return { ...place, value: null, unknowns };
  return {
    ...place,
    value: numbers[1],
    bounds: { min: Math.min(...numbers), max: Math.max(...numbers) },
  };
}

export function settingOf(
  file: CFile,
  value: readonly Node[],
  context: Context,
  name: string,
): Setting {
  return {
    ...placeOf(value, context.at, name),
    text: spell(value),
    ...file.evaluate(value, context),
  };
}

/**
 * Where to change a value: in its macro if that serves nothing else, and otherwise where it is used.
 * `at` is the token that names it.
 */
export function placeOf(
  value: readonly Node[],
  at: Node,
  name: string,
): Pick<Setting, 'file' | 'line' | 'name'> {
  const first = value.at(0) ?? at;
  const macros = first.via.filter((macro) => !at.via.includes(macro));
  const shared = macros.findIndex(
    (macro) => macro.uses > 1 || macro.parameters || !value.every(({ via }) => via.includes(macro)),
  );
  const own = (shared < 0 ? macros : macros.slice(0, shared)).at(-1);
  const { file, line } = own ?? (macros.length > 0 ? at : first);
  return { file, line, name: own?.name ?? name };
}

/** `.name = value,` for each field. */
export function initialiserLines(fields: Iterable<[string, string]>, indent: string): string[] {
  return [...fields].map(([name, text]) => `${indent}.${name} = ${text},`);
}
