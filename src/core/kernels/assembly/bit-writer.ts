// Appends bits, high bit first. Each call stores a whole word, so the output needs 8 bytes to spare.

let end: usize = 0;
let pending: u64 = 0;
let pendingBits: u32 = 0;

export function startBits(out: usize): void {
  end = out;
  pendingBits = 0;
}

/** The low `count` bits, 1 to 56, of a value that has no others. */
export function putBits(value: u64, count: u32): void {
  const bits = pendingBits + count;
  pending = (pending << count) | value;
  store<u64>(end, bswap<u64>(pending << (64 - bits)));
  end += bits >> 3;
  pendingBits = bits & 7;
}

/** Like `putBits`, for up to 64. */
export function putWide(value: u64, count: u32): void {
  if (count <= 56) putBits(value, count);
  else {
    putBits(value >> 32, count - 32);
    putBits(u32(value), 32);
  }
}

/** Pads with zeros to a whole byte, and returns where the output ends. */
export function endBits(): usize {
  if (pendingBits) end++;
  pendingBits = 0;
  return end;
}
