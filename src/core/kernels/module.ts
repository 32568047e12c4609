// The WebAssembly of assembly/. It runs at full speed from a thread's first pages, where JavaScript must warm up.
// Input is copied in and output out: a page stays in the processor's cache, and the memory is free to grow.
import type { FixedVector } from '../model/vector';
import { KERNELS_BASE64 } from './module.generated';

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

// Node's type definitions leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: Record<string, (...numbers: (number | bigint)[]) => number> & { memory: Memory };
  };
};

/** As in assembly/bits.ts. */
export const INPUT = 64;
/** Kept free behind each area: kernels load and store whole words past an end. */
const MARGIN = 128;
const WASM_PAGE_BYTES = 65_536;

/** How the name of a kernel ends for each kind of vector. */
export const SUFFIX: Record<FixedVector['kind'], string> = {
  bool: 'Bytes',
  i32: 'Int32',
  i64: 'Int64',
  f32: 'Float32',
  f64: 'Float64',
};

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'))).exports;
let memory = new Uint8Array(kernels.memory.buffer);

/** Where the area after this one starts. */
export const behind = (start: number, size: number): number => (start + size + MARGIN) & ~15;

/** The memory, at least `end` bytes long. It is borrowed until the next call, which keeps its contents. */
export function memoryUpTo(end: number): Uint8Array {
  if (end > memory.length) {
    kernels.memory.grow(Math.ceil((end - memory.length) / WASM_PAGE_BYTES));
    memory = new Uint8Array(kernels.memory.buffer);
  }
  return memory;
}

/** Copies a kernel's input in, and returns `memoryUpTo(end)`. */
export function put(input: ArrayBufferView, end = behind(INPUT, input.byteLength)): Uint8Array {
  const bytes = input instanceof Uint8Array ? input : new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  memoryUpTo(end).set(bytes, INPUT);
  return memory;
}
