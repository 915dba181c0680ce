/** Loads the loops of scan-kernel.as.ts, which says what each does. */
import { Kernel, type KernelMemory } from '../webassembly.ts';
import { SCAN_KERNEL } from './scan-kernel.generated.ts';
import { VECTOR_BYTES } from './vectors.ts';

export interface ScanKernel {
  start(): void;
  findChanges(at: number, count: number, unit: number, mask: number, found: number): number;
  extendTable(table: number, bit: number, delivered: number): void;
  writeLevels(
    at: number,
    unit: number,
    found: number,
    count: number,
    table: number,
    adds: boolean,
    levels: number,
  ): void;
  writeTicks(found: number, count: number, first: number, ticks: number): void;
  countChanges(at: number, bytes: number, unit: number, room: number, counter: number): void;
  takeCounts(counters: number, length: number, counts: number): void;
}

/** The sample sizes that fill a vector evenly and fit in a word. */
export const WORD_UNITS = [1, 2, 4];

const KERNEL = new Kernel<ScanKernel>(SCAN_KERNEL);

/** It takes the start of a new memory for its own table. */
export function scanKernelOn(memory: KernelMemory): ScanKernel {
  memory.reserve(256 * VECTOR_BYTES);
  const kernel = KERNEL.workingOn(memory);
  kernel.start();
  return kernel;
}
