/** What to change in a host's file so that it holds another timing. */
import { formatLine, type SourceLine } from '../source.ts';
import {
  type FlagField,
  type FlagState,
  numberFor,
  otherState,
  readFlag,
  type Setting,
} from './dialect.ts';
import type { HostTiming } from './host-timing.ts';
import { POLARITIES, type Timing } from './timing.ts';

export interface Edit extends SourceLine {
  /** `add` is for a name that the file lacks; the line is then that of the timing. */
  readonly action: 'set' | 'add' | 'remove';
  readonly name: string;
  /** Null for a word that stands alone. */
  readonly value: string | null;
}

/** Null if the host has no setting for some part of the change. */
export function editsFor(host: HostTiming, wanted: Timing): Edit[] | null {
  const edits: Edit[] = [];
  const edited = new Set<string>();
  for (const field of host.dialect.counts) {
    const [number, setting] = [numberFor(field, wanted), settingInFile(host, field.name)];
    // A sum that is to stay must be pinned if the file works it out from one that moves.
    const wouldMove = setting?.text.split(/\W+/).some((word) => edited.has(word));
    if (number === null || (number === numberFor(field, host) && !wouldMove)) continue;
    edited.add(field.name);
    // A clock that the file leaves to others is not set by adding it there.
    if (!setting && field.default === null) return null;
    edits.push(editOf(host, field, spellCount(number, setting) + (field.unit ?? '')));
  }

  // Several flags may share a field, which then takes one edit.
  const changes = new Map<string, FlagChange[]>();
  for (const polarity of POLARITIES) {
    if (wanted[polarity] === null || wanted[polarity] === host[polarity]) continue;
    const now = readFlag(host.dialect, host.settings, polarity);
    const field = now?.field ?? host.dialect.flags.find(({ flag }) => flag === polarity);
    const state = now
      ? otherState(now.field, now.state)
      : field?.states.find(({ means }) => means === wanted[polarity]);
    if (!field || !state) return null;
    changes.set(field.name, [...(changes.get(field.name) ?? []), { field, state }]);
  }
  for (const [name, own] of changes) {
    edits.push(editOf(host, own[0].field, spellFlags(own, host.settings.get(name))));
  }
  return edits.sort((a, b) => a.line - b.line);
}

/** "board.dts line 12: set hback-porch to 39; line 13: set hfront-porch to 20" */
export function describeEdits(edits: readonly Edit[]): string {
  const clauses = edits.map((edit, i) => {
    const { action, name, value, file, line } = edit;
    const place = edits[i - 1]?.file === file ? `line ${line}` : formatLine(edit);
    const to = value === null ? '' : action === 'set' ? ` to ${value}` : `, set to ${value}`;
    return `${place}: ${action} ${name}${to}`;
  });
  return clauses.join('; ');
}

interface FlagChange {
  readonly field: FlagField;
  readonly state: FlagState;
}

function settingInFile({ settings }: HostTiming, name: string): Setting | undefined {
  const setting = settings.get(name);
  return setting?.isOutsideFile ? undefined : setting;
}

function editOf(
  host: HostTiming,
  field: Pick<FlagField, 'name' | 'home'>,
  value: string | null,
): Edit {
  const setting = settingInFile(host, field.name);
  const { file, line } = setting ?? host;
  const action = !setting ? 'add' : value === null ? 'remove' : 'set';
  const name = setting?.name ?? field.name + (field.home ? ` (in ${field.home})` : '');
  return { file, line, action, name, value };
}

/** A triple stays one, and is widened to hold its new typical value. */
function spellCount(number: number, setting?: Setting): string {
  if (!setting?.bounds) return String(number);
  const { min, max } = setting.bounds;
  const triple =
    min === max ? [number, number, number] : [Math.min(min, number), number, Math.max(max, number)];
  return setting.text.startsWith('{') ? `{ ${triple.join(', ')} }` : `<${triple.join(' ')}>`;
}

/** The field's new text, with whatever else it holds. */
function spellFlags(changes: readonly FlagChange[], setting?: Setting): string | null {
  const words = changes.flatMap(({ state }) => state.words.slice(0, 1));
  const [{ field }] = changes;
  if (field.mask === undefined) return words.find((word) => word !== field.name) ?? null;
  const written = setting?.text.match(/[^\s|()]+/g)?.filter((word) => word !== '0') ?? [];
  if (words.length === 0 || written.some((word) => /^\d/.test(word))) {
    const bits = changes.reduce(
      (all, each) => (all & ~(each.field.mask ?? 0)) | each.state.bits,
      setting?.value ?? 0,
    );
    return `0x${bits.toString(16)}`;
  }
  const replaced = changes.flatMap((each) => each.field.states.flatMap((state) => state.words));
  return [...written.filter((word) => !replaced.includes(word)), ...words].join(' | ');
}
