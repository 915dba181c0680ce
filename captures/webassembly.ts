/** The little of WebAssembly that the kernels use. Node's own types leave it to the browser's. */

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: object };
};

const PAGE_BYTES = 1 << 16;

export interface Instance {
  readonly exports: object;
  readonly memory: ArrayBuffer;
}

/** Compiles a module that imports `kernel.memory`. Each call of the result makes an instance. */
export function compileKernel(base64: string): (memoryBytes: number) => Instance {
  const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
  return (memoryBytes) => {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(memoryBytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(module, { kernel: { memory } });
    return { exports, memory: memory.buffer };
  };
}
