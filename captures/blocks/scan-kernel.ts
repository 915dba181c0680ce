/** Loads the SIMD loops of scan-kernel.wat, which says what each does. */
import { compileKernel } from '../webassembly.ts';
import { SCAN_KERNEL } from './scan-kernel.generated.ts';

export interface ScanKernel {
  readonly memory: ArrayBuffer;
  findChanges(at: number, count: number, unit: number, mask: number, found: number): number;
  addLevels(
    at: number,
    count: number,
    unit: number,
    found: number,
    table: number,
    keep: number,
    levels: number,
  ): void;
  writeTicks(found: number, count: number, first: number, ticks: number): void;
}

const instantiate = compileKernel(SCAN_KERNEL);

/** The table that `findChanges` expects at address 0. */
const SET_BITS = new Uint16Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, lane = 0; bit < 8; bit++)
    if ((byte >> bit) & 1) SET_BITS[byte * 8 + lane++] = bit;
}

export const FIRST_FREE_ADDRESS = SET_BITS.byteLength;

export function createScanKernel(memoryBytes: number): ScanKernel {
  const { exports, memory } = instantiate(memoryBytes);
  new Uint16Array(memory).set(SET_BITS);
  return { ...(exports as Omit<ScanKernel, 'memory'>), memory };
}
