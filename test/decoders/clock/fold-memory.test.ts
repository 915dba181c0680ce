/** A fold takes tens of megabytes, so one that starts afresh must not take them again. */
import { expect, test, vi } from 'vitest';
import { KernelMemory } from '../../../captures/webassembly.ts';
import { FoldKernel } from '../../../decoders/buses/pixel/recovery/fold-kernel.ts';
import { analyzeBoard } from '../analyze-board.ts';
import { OPTIONS, SHORT } from './boards.ts';

test('after a step of the clock, folding goes on in the same memory', async () => {
  const reserve = vi.spyOn(KernelMemory.prototype, 'reserve');
  const step = { kind: 'clock', hz: 26.3e6, from: { field: 6, line: 0 } };
  const board = { video: { ...SHORT, fields: 14 }, faults: [step] };
  await analyzeBoard(board, { sampleRateHz: 24e6, driftPpm: 23 }, OPTIONS);
  const { calls, contexts } = reserve.mock;
  const large = contexts.filter((_, call) => calls[call][0] > 30e6);
  reserve.mockRestore();
  expect(large.length).toBeGreaterThan(1);
  expect(new Set(large).size).toBe(1);
});

test('a kernel that takes a memory over finds nothing left in it', () => {
  const { memory } = new FoldKernel();
  const counts = memory.reserve(8);
  memory.float64(counts, 1).fill(7);
  expect(new FoldKernel(memory).memory.reserve(8)).toBe(counts);
  expect(memory.float64(counts, 1)[0]).toBe(0);
});
