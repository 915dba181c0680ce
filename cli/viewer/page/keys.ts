/** The keys. Those that zoom, scroll and move cursors are PulseView's. The help is made from the same table. */
import { signal } from '@preact/signals';
import { SEARCH_ID } from './lists/lists.tsx';
import { stepList } from './lists/matches.ts';
import { fit, moveTo, pan, showFrame, zoom } from './navigation.ts';
import {
  cursorB,
  frame,
  frameIndex,
  lengthOf,
  showsDifference,
  view,
  visible,
  wantedView,
} from './position.ts';
import { loaded, scene } from './server.ts';
import { togglePlaying } from './timeline.tsx';
import { carried, pickUpCursor, stepToEdge, toggleCursorB } from './waveform/cursors.ts';
import { size, stepSelection } from './waveform/rows.ts';

export const showsHelp = signal(false);

/** Of a pair of keys, the first goes back and the second on. */
type Binding = readonly [keys: readonly string[], help: string, act: (by: 1 | -1) => void];

export const BINDINGS: readonly Binding[] = [
  [
    ['-', '+'],
    'Zoom out, zoom in; so do ↓ and ↑',
    (by) => {
      zoom(1.5 ** by);
    },
  ],
  [['f'], 'Show the whole capture', fit],
  [
    ['o'],
    'One sample to a pixel',
    () => {
      zoom(lengthOf(visible.value) / size.value.width);
    },
  ],
  [
    ['ArrowLeft', 'ArrowRight'],
    'Scroll',
    (by) => {
      pan(by / 10);
    },
  ],
  [['PageUp', 'PageDown'], 'Scroll by a screen', pan],
  [
    ['Home', 'End'],
    'Go to the start, the end',
    (by) => {
      const { tick, endTick } = scene().span;
      moveTo((by < 0 ? tick : endTick) - (by * lengthOf(visible.value)) / 2);
    },
  ],
  [['Ctrl+ArrowUp', 'Ctrl+ArrowDown'], 'Select a channel', stepSelection],
  [
    ['1', '2'],
    'Cursor A, B follows the pointer until a click',
    (by) => {
      pickUpCursor(by < 0 ? 'A' : 'B');
    },
  ],
  [
    ['[', ']'],
    'Cursor A to the selected channel’s last, next edge',
    (by) => {
      stepToEdge('A', by);
    },
  ],
  [
    ['{', '}'],
    'The same for cursor B',
    (by) => {
      stepToEdge('B', by);
    },
  ],
  [['c'], 'Show or hide cursor B', toggleCursorB],
  [
    ['Escape'],
    'Let go of a cursor, or hide B',
    () => ((carried.value ? carried : cursorB).value = null),
  ],
  [
    [',', '.'],
    'Previous, next frame',
    (by) => {
      showFrame(frameIndex.value + by);
    },
  ],
  [[' '], 'Play or stop', togglePlaying],
  [
    ['v'],
    'Next view of the picture',
    () => {
      const views = frame.value?.views ?? [view.value];
      wantedView.value = views[(views.indexOf(view.value) + 1) % views.length];
    },
  ],
  [
    ['d'],
    'Difference from the frame before',
    () => (showsDifference.value = !showsDifference.value),
  ],
  [['p', 'n'], 'Previous, next place or command', stepList],
  [
    ['/'],
    'Search; Enter goes to the next match',
    () => document.getElementById(SEARCH_ID)?.focus(),
  ],
  [['?'], 'This help', () => (showsHelp.value = true)],
];

/** Keys that do what another does. */
const ALIASES: Partial<Record<string, string>> = { '=': '+', ArrowUp: '+', ArrowDown: '-' };
/** What a list, or a button, does with these matters more. */
const OWN_KEYS = [
  ['.scrolls', ['ArrowUp', 'ArrowDown', 'PageUp', 'PageDown', 'Home', 'End']],
  ['button', [' ']],
] as const;

function nameOf({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): string {
  const name = key.length === 1 ? key.toLowerCase() : key;
  // AltGr, which many keyboards need for brackets, shows as Ctrl and Alt together.
  if (metaKey || (ctrlKey && !altKey)) return `Ctrl+${name}`;
  return altKey && key.length > 1 ? `Alt+${name}` : name;
}

export function onKey(event: KeyboardEvent): void {
  const typed = nameOf(event);
  const target = event.target as Element;
  if (!loaded.value || event.defaultPrevented || target.closest('input, dialog')) return;
  if (
    OWN_KEYS.some(([within, keys]) => target.closest(within) && keys.some((key) => key === typed))
  )
    return;
  const key = ALIASES[typed] ?? typed;
  const binding = BINDINGS.find(([keys]) => keys.includes(key));
  if (!binding) return;
  event.preventDefault();
  binding[2](binding[0][0] === key ? -1 : 1);
}
