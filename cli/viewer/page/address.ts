/** Keeps the position in the address, so that a reload, Back and a copied link all return to it. */
import { batch, effect, untracked } from '@preact/signals';
import { VIEWS } from '../../../decoders/explorer/model.ts';
import type { Scene } from '../protocol.ts';
import { centreOn, jumps, showOpening } from './navigation.ts';
import * as position from './position.ts';
import { loaded, onNewScene, scene } from './server.ts';

/** Browsers refuse to have their history rewritten at the pace of a drag. */
const WRITE_EVERY_MS = 150;

/** A finding goes by its id, which a new analysis keeps, and by its rank among those that share it. */
function addressOf({ findings }: Scene): string {
  const {
    visible,
    chosen,
    cursorA,
    cursorB,
    frameIndex,
    wantedView,
    showsDifference,
    tab,
    search,
  } = position;
  const id = chosen.value && findings.at(chosen.value.finding)?.id;
  const rank = findings.slice(0, chosen.value?.finding).filter((other) => other.id === id).length;
  const parts = {
    from: Number(visible.value.tick.toFixed(2)),
    to: Number(visible.value.endTick.toFixed(2)),
    a: cursorA.value,
    b: cursorB.value,
    frame: frameIndex.value,
    view: wantedView.value,
    difference: showsDifference.value ? 1 : null,
    tab: tab.value,
    search: search.value || null,
    finding: id,
    rank: id && rank > 0 ? rank : null,
    place: id ? chosen.value?.place : null,
  };
  const given = Object.entries(parts).flatMap(([key, value]) =>
    value == null ? [] : [[key, String(value)]],
  );
  return `#${new URLSearchParams(given).toString()}`;
}

/** Whatever the capture does not have is brought within it. */
function restore(address: string): void {
  const given = new URLSearchParams(address.slice(1));
  const numberOf = (key: string): number | null => {
    const value = parseFloat(given.get(key) ?? '');
    return Number.isFinite(value) ? value : null;
  };
  const [from, to, b] = ['from', 'to', 'b'].map(numberOf);
  if (from === null || to === null) {
    showOpening();
    return;
  }
  const { clamp, withinCapture } = position;
  const { frames, findings, span } = scene();
  const indexOf = (key: string, count: number): number =>
    clamp(Math.floor(numberOf(key) ?? 0), 0, count - 1);
  const alike = findings.filter(({ id }) => id === given.get('finding'));
  const finding = alike.at(indexOf('rank', alike.length));
  batch(() => {
    centreOn((from + to) / 2, to - from);
    position.cursorA.value = clamp(
      Number((numberOf('a') ?? from).toFixed(3)),
      span.tick,
      span.endTick - 1,
    );
    position.cursorB.value = b === null ? null : withinCapture(b);
    position.frameIndex.value = indexOf('frame', frames.length);
    position.wantedView.value = VIEWS.find((view) => view === given.get('view')) ?? 'wire';
    position.showsDifference.value = given.has('difference');
    position.tab.value = position.TABS.find((tab) => tab === given.get('tab')) ?? 'findings';
    position.search.value = given.get('search') ?? '';
    position.chosen.value = finding
      ? { finding: findings.indexOf(finding), place: indexOf('place', finding.places.length) }
      : null;
  });
}

/** In a new capture the position stays, the whole stays whole, and a new fault opens. */
function carryOver(last: Scene, next: Scene): void {
  const { visible, lengthOf, middleOf, chosen } = position;
  const wasWhole = lengthOf(visible.value) >= lengthOf(last.span);
  restore(addressOf(last));
  if (wasWhole) centreOn(middleOf(next.span), Infinity);
  if (next.summary !== last.summary && next.findings.at(0)?.isCause)
    chosen.value = { finding: 0, place: 0 };
}

export function followAddress(): void {
  let shown: Scene | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [written, jumpsWritten] = [0, 0];
  const write = (): void => {
    const isJump = jumps.peek() !== jumpsWritten && location.hash !== '';
    const address = untracked(() => addressOf(scene()));
    if (address !== location.hash)
      history[isJump ? 'pushState' : 'replaceState'](null, '', address);
    [written, jumpsWritten] = [performance.now(), jumps.peek()];
  };
  onNewScene((next) => {
    if (shown) carryOver(shown, next);
    else restore(location.hash);
    shown = next;
  });
  effect(() => {
    if (!loaded.value) return;
    addressOf(loaded.value.scene);
    const wait = jumps.value === jumpsWritten ? written + WRITE_EVERY_MS - performance.now() : 0;
    clearTimeout(timer);
    if (wait > 0) timer = setTimeout(write, wait);
    else write();
  });
  addEventListener('hashchange', () => {
    if (loaded.value) restore(location.hash);
  });
}
