/** The commands, a page at a time. The page follows cursor A. */
import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount } from '../../../../decoders/measure/quantities.ts';
import { IconButton } from '../controls.tsx';
import { chooseCommand } from '../navigation.ts';
import { scene } from '../server.ts';
import { timeOf } from '../times.ts';
import { commandAtCursor, matchingCommands } from './matches.ts';
import { Fields, keepInSight } from './parts.tsx';

const PAGE_LENGTH = 100;

export function Commands(): JSX.Element {
  const all = matchingCommands.value;
  const first = useSignal(0);
  useSignalEffect(() => {
    const at = Math.min(Math.max(0, commandAtCursor.value), matchingCommands.value.length);
    first.value = at - (at % PAGE_LENGTH);
  });
  const page = all.slice(first.value, first.value + PAGE_LENGTH);
  const { commandsLeftOut } = scene();
  return (
    <>
      {commandsLeftOut > 0 && (
        <p class="aside">
          This list and its search leave out {formatCount(commandsLeftOut, 'command')}, which the
          waveform shows. To list them, start the viewer with --from and --to.
        </p>
      )}
      {all.length === 0 && <p class="aside">No listed command matches.</p>}
      <ul class="items" aria-label="Commands">
        {page.map((command, at) => {
          const { tick, word, action, bytes, fields, remarks } = command;
          const isCurrent = first.value + at === commandAtCursor.value;
          return (
            <li
              key={tick}
              class={remarks.length > 0 ? 'warn cause' : ''}
              aria-current={isCurrent}
              ref={isCurrent ? keepInSight : null}
            >
              <button
                class="item command"
                onClick={() => {
                  chooseCommand(command);
                }}
              >
                <span class="time">{timeOf(tick, 6)}</span>
                <span class="grows">
                  <b>{action}</b>{' '}
                  <code>
                    {word} {bytes}
                  </code>{' '}
                  <Fields fields={fields} />
                  {remarks.map((remark) => (
                    <em>{remark}</em>
                  ))}
                </span>
              </button>
            </li>
          );
        })}
      </ul>
      {all.length > PAGE_LENGTH && (
        <div class="places aside">
          <div class="buttons">
            <IconButton
              icon="previous"
              label="Earlier commands"
              disabled={first.value === 0}
              onClick={() => (first.value -= PAGE_LENGTH)}
            />
            <IconButton
              icon="next"
              label="Later commands"
              disabled={first.value + PAGE_LENGTH >= all.length}
              onClick={() => (first.value += PAGE_LENGTH)}
            />
          </div>
          {formatCount(first.value + 1)} to {formatCount(first.value + page.length)} of{' '}
          {formatCount(all.length)}
        </div>
      )}
    </>
  );
}
