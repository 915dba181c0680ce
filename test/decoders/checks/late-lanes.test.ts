import { expect, test } from 'vitest';
import { type Fault, noise, type Video } from '../../board/index.ts';
import { analyzeBoard } from '../analyze-board.ts';
import { A027DN02, UPS051 } from '../cropped.ts';

const lines = [24, 25, 26, 27, 28, 29, 30];

async function causesOf(fault: Fault, video: Partial<Video> = {}) {
  const board = {
    video: { ...UPS051, picture: noise(1), ...video },
    serial: [0x051e, 0x040b, 0x055f],
    faults: [fault],
  };
  const { causes } = await analyzeBoard(board, { sampleRateHz: 500e6 }, { panel: A027DN02 });
  return causes.map(({ title, fixes }) => `${title}: ${fixes[0]}`);
}

test('a lane that changes 3 ns after its own edge is told to come earlier', async () => {
  expect(await causesOf({ kind: 'setup', pins: ['d7'], ns: -3, lines })).toEqual([
    expect.stringMatching(/^Data on D7 misses its latching edge: .* earlier .* 6 ns ahead/),
  ]);
});

test('one that changes 3 ns after the edge before is told to come later, also on a line too long', async () => {
  const early: Fault = { kind: 'hold', pins: ['d7'], ns: 3, lines };
  expect(await causesOf(early, { activeClocks: 961 })).toContainEqual(
    expect.stringMatching(/^Data hold on D7 is too short: .* later/),
  );
});
