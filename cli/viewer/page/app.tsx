/** The page's layout, and what it shows until there is a capture. */
import { computed, signal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { drag } from './canvas.ts';
import { IconButton } from './controls.tsx';
import { Header } from './header.tsx';
import { Help } from './help.tsx';
import { Lists } from './lists/lists.tsx';
import { Picture } from './picture/picture.tsx';
import { clamp } from './position.ts';
import { isConnected, loaded, scene, status, trouble, unanswered } from './server.ts';
import { Timeline } from './timeline.tsx';
import { Waveform } from './waveform/waveform.tsx';

/** The share of the window's height that the picture and the lists take. */
const draggedShare = signal<number | null>(null);
const upperShare = computed(() => draggedShare.value ?? (scene().frames.length > 0 ? 0.43 : 0.33));
const SHARE_STEP = 0.03;

export function App(): JSX.Element {
  useSignalEffect(() => {
    const { verdict, name } = loaded.value?.scene ?? {};
    document.title = verdict
      ? `${verdict.toUpperCase()}: ${name ?? ''} · panelscope`
      : 'panelscope';
  });
  useSignalEffect(() => {
    document.body.ariaBusy = String(!loaded.value || unanswered.value > 0);
  });
  return (
    <>
      {loaded.value ? <Panes /> : <Progress />}
      <Alert />
      <Help />
    </>
  );
}

function Panes(): JSX.Element {
  return (
    <>
      <Header />
      <main>
        <Timeline />
        <div class="upper" style={{ height: `${100 * upperShare.value}vh` }}>
          {scene().frames.length > 0 && <Picture />}
          <Lists />
        </div>
        <Divider />
        <Waveform />
      </main>
    </>
  );
}

function Divider(): JSX.Element {
  const moveTo = (share: number): void => {
    draggedShare.value = clamp(share, 0.15, 0.72);
  };
  const onPointerDown = (event: PointerEvent): void => {
    const start = upperShare.value;
    drag(event, {
      onMove: (_, dy) => {
        moveTo(start + dy / innerHeight);
      },
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    moveTo(upperShare.value + (event.key === 'ArrowUp' ? -SHARE_STEP : SHARE_STEP));
  };
  return (
    <div
      class="divider"
      role="separator"
      tabIndex={0}
      aria-label="Height of the picture"
      aria-valuenow={Math.round(100 * upperShare.value)}
      {...{ onPointerDown, onKeyDown }}
    />
  );
}

function Progress(): JSX.Element {
  const { name, work } = status.value ?? {};
  const done = work?.done ?? undefined;
  return (
    <main class="waiting">
      <h1>{name}</h1>
      <progress max={1} value={done} aria-label="Progress" />
      <p class="hint">
        {work?.text} {done !== undefined && `${Math.round(100 * done)} %`}
      </p>
    </main>
  );
}

function Alert(): JSX.Element | null {
  const { failure, live, work } = status.value ?? {};
  if (!isConnected.value)
    return (
      <p class="alert fail" role="alert">
        The viewer has stopped. Run “panelscope view” again.
      </p>
    );
  if (failure)
    return (
      <p class="alert fail" role="alert">
        {failure}
        {'\n'}
        <b>The last capture that could be read is still shown.</b>
      </p>
    );
  // A watched file cannot be read again once it has changed, but its successor is on the way.
  if (trouble.value === null || (live === 'watch' && work)) return null;
  return (
    <p class="alert warn" role="alert">
      {trouble.value}{' '}
      <IconButton icon="close" label="Dismiss" onClick={() => (trouble.value = null)} />
    </p>
  );
}
