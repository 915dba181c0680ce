/** The page's side of the protocol. */
import { decode } from '@msgpack/msgpack';
import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import type { Answer, Query, Questions, Scene, Status } from '../protocol.ts';

const OUTDATED = 409;
const token = new URLSearchParams(location.search).get('token') ?? '';

export const status = signal<Status | null>(null);
export const isConnected = signal(true);
export const loaded = signal<{ readonly revision: number; readonly scene: Scene } | null>(null);
/** Why the last question got no answer. */
export const trouble = signal<string | null>(null);
export const unanswered = signal(0);

/** For what is only on the page once there is one. */
export function scene(): Scene {
  if (!loaded.value) throw new Error('nothing has been analyzed yet');
  return loaded.value.scene;
}

const sceneListeners: ((scene: Scene) => void)[] = [];

/** The listener runs ahead of all that depends on the scene, and so can bring the position within it. */
export function onNewScene(listener: (scene: Scene) => void): void {
  sceneListeners.push(listener);
}

export function connect(): void {
  const events = new EventSource(`status?token=${token}`);
  events.onerror = () => (isConnected.value = false);
  events.onmessage = ({ data }: MessageEvent<string>) => {
    const known = status.value?.revision ?? 0;
    const { revision } = (status.value = JSON.parse(data) as Status);
    isConnected.value = true;
    if (revision === known) return;
    void ask('scene', {}, revision).then((next) => {
      if (!next || revision < (loaded.value?.revision ?? 0)) return;
      batch(() => {
        trouble.value = null;
        loaded.value = { revision, scene: next };
        for (const listener of sceneListeners) listener(next);
      });
    });
  };
}

export function setPaused(isPaused: boolean): void {
  void fetch(`${isPaused ? 'pause' : 'resume'}?token=${token}`, { method: 'POST' });
}

/** Undefined if there is no answer. The reason is then shown, unless a newer capture is on its way. */
export async function ask<Name extends keyof Questions>(
  name: Name,
  query: Query<Name>,
  revision = loaded.peek()?.revision,
): Promise<Answer<Name> | undefined> {
  const entries = Object.entries({ ...query, revision, token }).map(([key, value]) => [
    key,
    String(value),
  ]);
  unanswered.value = unanswered.peek() + 1;
  try {
    const response = await fetch(`${name}?${new URLSearchParams(entries).toString()}`);
    if (response.ok) return decode(await response.arrayBuffer()) as Answer<Name>;
    if (response.status !== OUTDATED) trouble.value = await response.text();
  } catch {
    isConnected.value = false;
  } finally {
    // Whatever follows from the answer is asked first, so that the page never looks idle in between.
    setTimeout(() => unanswered.value--);
  }
  return undefined;
}

interface Answered<Name extends keyof Questions> {
  readonly query: Query<Name>;
  readonly answer: Answer<Name>;
}

/**
 * The latest answer to a question that changes with the page. One is asked at a time, so a drag never
 * queues work, and the last answer stays until the next is there. A null query asks nothing.
 */
export function answerTo<Name extends keyof Questions>(
  name: Name,
  queryOf: () => Query<Name> | null,
): ReadonlySignal<Answered<Name> | null> {
  const result = signal<Answered<Name> | null>(null);
  const wanted = computed(() => loaded.value && JSON.stringify([loaded.value.revision, queryOf()]));
  let isAsking = false;
  const catchUp = async (): Promise<void> => {
    isAsking = true;
    for (let asked = null; asked !== wanted.value;) {
      asked = wanted.value;
      const query = queryOf();
      const answer = query ? await ask(name, query) : undefined;
      result.value = query && answer !== undefined ? { query, answer } : null;
    }
    isAsking = false;
  };
  effect(() => {
    if (wanted.value !== null && !isAsking) void untracked(catchUp);
  });
  return result;
}
