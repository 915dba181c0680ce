/** The verdict, what the viewer is busy with, and the buttons that save. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { SavedFile, Status } from '../protocol.ts';
import { Badge } from './controls.tsx';
import { showsHelp } from './keys.ts';
import { cursorA, frame, frameIndex, view, visible, withinCapture } from './position.ts';
import { ask, scene, setPaused, status, trouble } from './server.ts';
import { between } from './waveform/cursors.ts';

/** Time enough for the browser to take the file over. */
const DOWNLOAD_MS = 60_000;

export function Header(): JSX.Element {
  const { verdict, name, against, summary } = scene();
  return (
    <header class={verdict}>
      <h1>
        <Badge status={verdict} /> <span>{name}</span> <small>{against}</small>
      </h1>
      <p class="reading grows" role="status" title={summary}>
        {summary}
      </p>
      {status.value?.live && <Live {...status.value} />}
      <div class="buttons" role="group" aria-label="Save">
        <Save
          name="Save ticket"
          help="The report as one page, with no script"
          file={() => ask('save-ticket', {})}
        />
        <Save
          name="Save frame"
          help="Save this view of the frame as a PNG"
          disabled={!frame.value}
          file={() => ask('save-frame', { frame: frameIndex.value, view: view.value })}
        />
        <Save
          name="Save cut"
          help="Save the waveform that is on screen as a .sr"
          file={cutOnScreen}
        />
      </div>
      <button
        aria-label="Keys and mouse"
        title="Keys and mouse (?)"
        onClick={() => (showsHelp.value = true)}
      >
        ?
      </button>
    </header>
  );
}

function cutOnScreen(): Promise<SavedFile | undefined> {
  const { tick, endTick } = visible.value;
  const { from: markFrom, to: markTo } = between.value ?? {
    from: cursorA.value,
    to: cursorA.value,
  };
  return ask('save-cut', {
    from: withinCapture(tick),
    to: withinCapture(endTick) + 1,
    markFrom,
    markTo,
  });
}

function Live({ live, work, isPaused, revision }: Status): JSX.Element {
  const idle = live === 'watch' ? 'Watching the file' : 'Live';
  return (
    <div class="live">
      {work && !isPaused && <progress max={1} value={work.done ?? undefined} />}
      <span class="hint">
        {isPaused ? 'Paused' : (work?.text ?? idle)} · capture {revision}
      </span>
      <button
        onClick={() => {
          setPaused(!isPaused);
        }}
      >
        {isPaused ? 'Resume' : 'Pause'}
      </button>
    </div>
  );
}

interface SaveProps {
  readonly name: string;
  readonly help: string;
  readonly disabled?: boolean;
  readonly file: () => Promise<SavedFile | undefined>;
}

function Save({ name, help, disabled, file }: SaveProps): JSX.Element {
  const isSaving = useSignal(false);
  const save = async (): Promise<void> => {
    if (isSaving.value) return;
    isSaving.value = true;
    trouble.value = null;
    const saved = await file();
    isSaving.value = false;
    if (!saved) return;
    const href = URL.createObjectURL(
      new Blob([saved.bytes.slice()], { type: 'application/octet-stream' }),
    );
    Object.assign(document.createElement('a'), { href, download: saved.name }).click();
    setTimeout(() => {
      URL.revokeObjectURL(href);
    }, DOWNLOAD_MS);
  };
  return (
    <button title={help} disabled={disabled} onClick={() => void save()}>
      {isSaving.value ? 'Saving…' : name}
    </button>
  );
}
