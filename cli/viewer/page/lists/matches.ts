/** What the search leaves of each list, and stepping through that. */
import { computed } from '@preact/signals';
import { countWhile } from '../../../../captures/ranges/spans.ts';
import type { ListedField } from '../../protocol.ts';
import { chooseCommand, chooseFinding, stepPlace } from '../navigation.ts';
import { chosen, cursorA, search, tab } from '../position.ts';
import { scene } from '../server.ts';

const terms = computed(() => search.value.toLowerCase().split(/\s+/).filter(Boolean));

/** Every word of the search is somewhere among the texts. */
export function matches(...texts: readonly string[]): boolean {
  if (terms.value.length === 0) return true;
  const all = texts.join(' ').toLowerCase();
  return terms.value.every((term) => all.includes(term));
}

export function textsOf(fields: readonly ListedField[]): string[] {
  return fields.flatMap(({ name, meaning }) => [name, meaning]);
}

/** Indexes into the scene's. */
export const matchingFindings = computed(() =>
  scene().findings.flatMap(({ id, status, title, message, details }, index) =>
    matches(id, status, title, message, ...details.map(([, text]) => text)) ? index : [],
  ),
);

export const matchingCommands = computed(() =>
  scene().commands.filter(({ word, action, bytes, fields, remarks }) =>
    matches(word, action, bytes, ...textsOf(fields), ...remarks),
  ),
);

/** The last match that began by cursor A; -1 if none did. */
export const commandAtCursor = computed(
  () => countWhile(matchingCommands.value, ({ tick }) => tick <= cursorA.value) - 1,
);

/** Past either end it goes round. */
function stepCommand(by: 1 | -1): void {
  const all = matchingCommands.value;
  const ahead = countWhile(all, ({ tick }) => tick < cursorA.value);
  const command = all.at(by > 0 ? (commandAtCursor.value + 1) % all.length : ahead - 1);
  if (command) chooseCommand(command);
}

/** Through the commands while they are listed, and else through the chosen finding's places. */
export function stepList(by: 1 | -1): void {
  if (tab.value === 'commands') stepCommand(by);
  else stepPlace(by);
}

export function stepMatch(by: 1 | -1): void {
  if (tab.value === 'commands') stepCommand(by);
  if (tab.value !== 'findings' || matchingFindings.value.length === 0) return;
  const all = matchingFindings.value;
  const at = all.indexOf(chosen.value?.finding ?? -1);
  chooseFinding(all[at < 0 ? 0 : (at + by + all.length) % all.length]);
}
