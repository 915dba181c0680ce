/** The little of WebAssembly that the kernels use. Node's own types leave it to the browser's. */

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => Memory;
  Instance: new (module: object, imports: object) => { exports: object };
};

const PAGE_BYTES = 1 << 16;
/** Kernels work in steps of several vectors, and so may overrun an array on either side. */
const MARGIN_BYTES = 512;

/** A constant that a kernel exports. */
export interface Constant {
  readonly value: number;
}

/** A kernel's code, which is compiled when it is first wanted. `Loops` is what it exports. */
export class Kernel<Loops> {
  #module: object | undefined;

  constructor(private readonly base64: string) {}

  workingOn({ memory }: KernelMemory): Loops {
    this.#module ??= new WebAssembly.Module(Buffer.from(this.base64, 'base64'));
    return new WebAssembly.Instance(this.#module, { env: { memory } }).exports as Loops;
  }
}

/** Memory that kernels share. A view of it is valid until the next `reserve` or `borrow`. */
export class KernelMemory {
  readonly memory = new WebAssembly.Memory({ initial: 1 });
  view = new DataView(this.memory.buffer);
  #free = 0;

  /** Returns the address of so many bytes. The first is 0. They are zero, unless `borrow` lent them. */
  reserve(bytes: number): number {
    const address = this.borrow(bytes);
    this.#free += (Math.ceil(bytes / MARGIN_BYTES) + 1) * MARGIN_BYTES;
    return address;
  }

  /** The same, but only until the next call of either. */
  borrow(bytes: number): number {
    const lacking = this.#free + bytes + 2 * MARGIN_BYTES - this.view.byteLength;
    if (lacking > 0) {
      this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.view = new DataView(this.memory.buffer);
    }
    return this.#free;
  }

  /** Starts afresh at address 0, for a kernel that takes the place of the last. */
  clear(): void {
    this.bytes(0, this.view.byteLength).fill(0);
    this.#free = 0;
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, address, length);
  }

  uint16(address: number, length: number): Uint16Array {
    return new Uint16Array(this.view.buffer, address, length);
  }

  int32(address: number, length: number): Int32Array {
    return new Int32Array(this.view.buffer, address, length);
  }

  float64(address: number, length: number): Float64Array {
    return new Float64Array(this.view.buffer, address, length);
  }
}
