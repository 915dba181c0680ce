/** The registers as the writes up to cursor A have left them. */
import type { JSX } from 'preact';
import { cursorA, tab } from '../position.ts';
import { answerTo } from '../server.ts';
import { timeOf } from '../times.ts';
import { matches, textsOf } from './matches.ts';
import { Fields } from './parts.tsx';

const registers = answerTo('registers', () =>
  tab.value === 'registers' ? { tick: cursorA.value } : null,
);

export function Registers(): JSX.Element | null {
  if (!registers.value) return null;
  const { query, answer } = registers.value;
  const shown = answer.filter(({ name, content, basis, fields }) =>
    matches(name, content, basis, ...textsOf(fields)),
  );
  return (
    <>
      <p class="aside">
        As written by cursor A, {timeOf(query.tick)}. <span class="field changed">Marked</span>{' '}
        fields are not at their default.
      </p>
      <ul class="items" aria-label="Registers">
        {shown.map(({ name, content, basis, isKnown, fields }) => (
          <li key={name} class="item command">
            <span class={isKnown ? 'time known' : 'time'}>{basis}</span>
            <span class="grows">
              <b>{name}</b> <code>= {content}</code> <Fields fields={fields} />
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}
