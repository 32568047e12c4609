// WebAssembly loads little-endian numbers, and TsFile's bit streams are big-endian. So a page is copied backwards
// once, 16 bytes at a time, and a big-endian load of the page becomes a plain load of that mirror.

/** Where the host puts a kernel's input. The room behind it is the host's to lay out. */
export const INPUT: usize = 64;
/** The mirror has this much to spare at both ends, as values are loaded whole and then checked. */
const MARGIN: usize = 32;

/** Needs `size` + 96 bytes at `room`. Returns the origin that `load64` and `bitsAt` take. */
export function mirror(size: usize, room: usize): usize {
  const end = room + size + 2 * MARGIN;
  for (let at: usize = 0; at < size; at += 16) {
    const bytes = v128.load(INPUT + at);
    v128.store(end - at - 16, v128.shuffle<u8>(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  }
  return end - 8;
}

export function load64(origin: usize, offset: u32): u64 {
  return load<u64>(origin - offset);
}

/** The next 57 bits or more, in the top of a word. */
export function bitsAt(origin: usize, bit: u32): u64 {
  return load<u64>(origin - (bit >>> 3)) << (bit & 7);
}

/** The next 64 bits. */
export function wordAt(origin: usize, bit: u32): u64 {
  return bitsAt(origin, bit) | (u64(load<u8>(origin - (bit >>> 3) - 1)) >> (8 - (bit & 7)));
}
