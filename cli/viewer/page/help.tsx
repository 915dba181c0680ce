/** The keys and the mouse, in a dialog. */
import { useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { IconButton } from './controls.tsx';
import { BINDINGS, showsHelp } from './keys.ts';

const KEY_NAMES: Partial<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  'Ctrl+ArrowUp': 'Ctrl ↑',
  'Ctrl+ArrowDown': 'Ctrl ↓',
  Escape: 'Esc',
  ' ': 'Space',
};

const GESTURES = {
  'On the waveform': [
    ['Wheel', 'Zoom at the pointer'],
    ['Drag', 'Scroll, or move a cursor'],
    ['Shift + wheel', 'Scroll through time'],
    ['Ctrl + wheel', 'Scroll through the channels'],
    ['Double-click', 'Zoom in; with Shift, out'],
    ['Click', 'Put cursor A, on an edge if one is near'],
    ['Shift + click', 'Put cursor B'],
    ['Shift + drag', 'Measure from here to there'],
  ],
  'On the picture': [
    ['Click', 'Go to the clock or write that carried the pixel'],
    ['Wheel, drag', 'Zoom and scroll'],
    ['← ↑ ↓ →', 'Go to the next pixel; with Shift, ten on'],
    ['− + F', 'Zoom and fit'],
  ],
};

export function Help(): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const close = (): void => {
    showsHelp.value = false;
  };
  useSignalEffect(() => {
    if (showsHelp.value) dialog.current?.showModal();
    else dialog.current?.close();
  });
  return (
    <dialog ref={dialog} aria-label="Keys and mouse" onClose={close}>
      <IconButton icon="close" label="Close" onClick={close} />
      <div>
        <h2>Keys</h2>
        <dl class="facts">
          {BINDINGS.map(([keys, help]) => (
            <>
              <dt>
                {keys.map((key) => (
                  <kbd>{KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key)}</kbd>
                ))}
              </dt>
              <dd>{help}</dd>
            </>
          ))}
        </dl>
      </div>
      <div>
        {Object.entries(GESTURES).map(([title, gestures]) => (
          <>
            <h2>{title}</h2>
            <dl class="facts">
              {gestures.map(([gesture, help]) => (
                <>
                  <dt>{gesture}</dt>
                  <dd>{help}</dd>
                </>
              ))}
            </dl>
          </>
        ))}
      </div>
    </dialog>
  );
}
