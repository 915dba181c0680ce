/** Loads the SIMD loops of scan-kernel.wat, which says what each does. */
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

/** Node's own types leave WebAssembly to the browser's, which do not belong here. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Omit<ScanKernel, 'memory'> };
};

const PAGE_BYTES = 1 << 16;
const compiled = new WebAssembly.Module(Buffer.from(SCAN_KERNEL, 'base64'));

/** The table that `findChanges` expects at address 0. */
const SET_BITS = new Uint16Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, lane = 0; bit < 8; bit++)
    if ((byte >> bit) & 1) SET_BITS[byte * 8 + lane++] = bit;
}

export const FIRST_FREE_ADDRESS = SET_BITS.byteLength;

export function createScanKernel(memoryBytes: number): ScanKernel {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(memoryBytes / PAGE_BYTES) });
  new Uint16Array(memory.buffer).set(SET_BITS);
  const { exports } = new WebAssembly.Instance(compiled, { scanner: { memory } });
  return { ...exports, memory: memory.buffer };
}
