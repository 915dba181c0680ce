import { expect, test } from 'vitest';
import { PIXEL_BUS } from '../../decoders/buses/pixel/layout.ts';
import { readBuses } from '../../decoders/buses/read-buses.ts';
import { SERIAL_BUS } from '../../decoders/buses/serial/layout.ts';
import { appendBit, emptyDraft, wordIn } from '../../decoders/buses/serial/transfer.ts';

/** Channel n is high from tick n + 1 on. */
function staircase(channels: number) {
  return {
    async *read(selection) {
      const levelsAt = (tick) =>
        selection.reduce((bits, n, bit) => bits | (Number(n !== null && n < tick) << bit), 0);
      const ticks = Float64Array.from({ length: channels }, (_, n) => n + 1);
      const levels = Int32Array.from(ticks, levelsAt);
      const span = { startTick: 0, endTick: channels + 1, afterGap: false };
      yield { before: 0, count: channels, ticks, levels, ...span };
    },
  };
}

test.for([
  { dclk: 0, b7: 1, cs: 2, reset: 3 },
  { sda: 0, scl: 1 },
  { d0: 1, hsync: 0 },
  // These do not fit in one read.
  { dclk: 0, b7: 1, cs: 2, te: 3 },
])('each bus gets its pins in its own layout: %o', async (wiring) => {
  const risen = {};
  const decoders = [SERIAL_BUS, PIXEL_BUS].map((layout) => ({
    layout,
    push({ count, ticks, levels }) {
      for (const role of Object.keys(wiring).filter((name) => name in layout))
        risen[role] = ticks[levels.subarray(0, count).findIndex((bits) => bits & layout[role])];
    },
  }));
  const { edges } = await readBuses(staircase(4), wiring, decoders);
  const roles = Object.entries(wiring);
  expect(risen).toEqual(Object.fromEntries(roles.map(([role, channel]) => [role, channel + 1])));
  expect(edges).toEqual(Object.fromEntries(roles.map(([role]) => [role, 1])));
});

test('a transfer keeps every bit, however many there are', () => {
  const draft = emptyDraft(0, false);
  for (const bit of `101${'00001111'.repeat(40)}1`) appendBit(draft, Number(bit));
  expect(draft.bits).toBe(324);
  expect(draft.bytes.slice(0, 2)).toEqual([0b10100001, 0b11100001]);
  expect(wordIn(draft, 315, 9)).toBe(0b000011111);
  expect(wordIn(draft, 0, 54)).toBeNull();
});
