// Calls the WebAssembly of kernels/. It runs at full speed from a thread's first pages, where JavaScript must warm up.
// Input is copied in and output out: a page stays in the processor's cache, and no view of the memory outlives a call.
import type { FixedVector } from '../model/vector';
import { KERNELS_BASE64 } from './kernels.generated';

type WordKernel = (size: number, room: number, out: number, capacity: number) => number;
type WordKernelName = 'gorilla32' | 'gorilla64' | 'ts2Diff32' | 'ts2Diff64';

interface Kernels
  extends Record<WordKernelName, WordKernel>, Record<(typeof SUMS)[keyof typeof SUMS], (count: number) => number> {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  lz4(size: number, out: number, capacity: number): number;
  ts2DiffStop(): number;
  isRising(count: number): number;
  toBooleans(count: number): void;
}

// Node's type definitions leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

const SUMS = { bool: 'sumBytes', i32: 'sumInt32', i64: 'sumInt64', f32: 'sumFloat32', f64: 'sumFloat64' } as const;
/** As in kernels/bits.ts. */
const INPUT = 64;
/** Kept free behind each area: kernels load and store whole words past an end. */
const MARGIN = 128;
const WASM_PAGE_BYTES = 65_536;

const kernels = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'))).exports;
let memory = new Uint8Array(kernels.memory.buffer);

const behind = (start: number, size: number): number => (start + size + MARGIN) & ~15;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function put(input: Uint8Array, end = behind(INPUT, input.length)): void {
  if (end > memory.length) {
    kernels.memory.grow(Math.ceil((end - memory.length) / WASM_PAGE_BYTES));
    memory = new Uint8Array(kernels.memory.buffer);
  }
  memory.set(input, INPUT);
}

/** Decodes up to `capacity` values into `out`, and returns the kernel's count. */
export function decodeWordsWith(name: WordKernelName, input: Uint8Array, out: Int32Array, capacity: number): number {
  const room = behind(INPUT, input.length);
  const start = behind(room, input.length);
  put(input, behind(start, out.byteLength));
  const count = kernels[name](input.length, room, start, capacity);
  if (count > 0) out.set(new Int32Array(memory.buffer, start, (count * out.length) / capacity));
  return count;
}

/** How many bytes of its input the last TS_2DIFF kernel used. */
export const ts2DiffStop = (): number => kernels.ts2DiffStop();

/** Borrowed until the next kernel runs. Undefined if the block is malformed or makes more than `rawBytes`. */
export function borrowLz4(stored: Uint8Array, rawBytes: number): Uint8Array | undefined {
  const start = behind(INPUT, stored.length);
  put(stored, behind(start, rawBytes));
  const size = kernels.lz4(stored.length, start, rawBytes);
  return size < 0 ? undefined : memory.subarray(start, start + size);
}

/** Fills `out` with 1 for each byte of `input` that is not 0. */
export function copyAsBooleans(input: Uint8Array, out: Uint8Array): void {
  put(input);
  kernels.toBooleans(input.length);
  out.set(memory.subarray(INPUT, INPUT + input.length));
}

export function sumOf({ kind, values }: FixedVector): number {
  put(bytesOf(values));
  return kernels[SUMS[kind]](values.length);
}

/** Whether 64-bit integers, given as pairs of words, rise strictly. */
export function isRising(words: Int32Array): boolean {
  put(bytesOf(words));
  return kernels.isRising(words.length / 2) === 1;
}
