// Rows of CSV whose every cell has its plainest spelling. Any other row is left to src/core/formats/csv/parse-block.ts.
// The text is at INPUT and ends with a line break. See src/core/kernels/csv.ts for the plan and the arena.
import { INPUT } from './bits';

// As in src/core/formats/csv/plan.ts.
const INT64: u32 = 0;
const DOUBLE: u32 = 1;
const TEXT: u32 = 2;
const BOOLEAN: u32 = 3;
const INT32: u32 = 4;
const FLOAT: u32 = 5;

const CR: u32 = 0x0d;
const LF: u32 = 0x0a;
const QUOTE: u32 = 0x22;
const ZERO: u32 = 0x30;
/** Every integer of this many digits is exact in a double, and of three more in an i64. */
const SAFE_DIGITS: usize = 15;
/** Below this, an i64 has room for one more digit. */
const ROOM_FOR_DIGIT: i64 = 900_000_000_000_000_000;
/** The powers of ten up to this one are exact in a double. */
const MAX_SCALE: usize = 22;
/** A double is a significand of 53 bits, whose first bit is not stored, times a power of two. */
const FIRST_BIT: i64 = 1 << 52;
const EXPONENT_BIAS: i64 = 1075;
/** The plan opens with a flag for each first byte of a line, and the powers of ten. */
const POWERS: usize = 256;
const COLUMNS: usize = POWERS + (MAX_SCALE + 1) * 8;

const MAY_BE_EMPTY: u8 = 1;
const IS_UNWANTED: u8 = 2;

/** How many rows the last call to `parseRows` read. */
let rowsRead: usize = 0;

export function csvRowsRead(): usize {
  return rowsRead;
}

export function countByte(size: usize, byte: u8): i32 {
  let count = 0;
  let at = INPUT;
  for (; at + 16 <= INPUT + size; at += 16)
    count += popcnt(v128.bitmask<u8>(v128.eq<u8>(v128.load(at), v128.splat<u8>(byte))));
  for (; at < INPUT + size; at++) count += i32(load<u8>(at) === byte);
  return count;
}

/** How many digits stand here, up to 16. It has no branch, so that numbers of varying length cost no more. */
function countDigits(at: usize): usize {
  const values = v128.sub<u8>(v128.load(at), v128.splat<u8>(u8(ZERO)));
  return usize(ctz(~v128.bitmask<u8>(v128.lt<u8>(values, v128.splat<u8>(10)))));
}

/** The value of eight digits. Each step joins neighbours: digits to pairs, pairs to fours, and fours to the whole. */
function readEightDigits(at: usize): i64 {
  /* eslint-disable no-loss-of-precision -- In AssemblyScript these masks are exact integers. */
  const digits = load<u64>(at) & 0x0f0f0f0f0f0f0f0f;
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  /* eslint-enable no-loss-of-precision */
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return i64((fours * 10_000 + (fours >> 32)) & 0xffffffff);
}

/**
 * The double nearest to `digits / power`, where `power` is 10 to the `scale`, or NaN in the rare cases that this cannot
 * tell. It is for digits that a double does not hold exactly, so that dividing doubles may miss by a step or two.
 */
function divideLongDigits(digits: i64, power: f64, scale: usize): f64 {
  const guess = reinterpret<i64>(f64(digits) / power);
  const significand = (guess & (FIRST_BIT - 1)) | FIRST_BIT;
  // The exact significand is digits * 2^shift / 5^scale.
  const shift = EXPONENT_BIAS - (guess >> 52) - i64(scale);
  if (shift < 0) return NaN;
  const divisor = i64(power / f64(1 << i32(scale)));
  // Both products overflow, but their difference is small and so comes out right. The divisor is odd, so there is no tie.
  let remainder = (digits << shift) - significand * divisor;
  let steps: i64 = 0;
  for (; 2 * remainder > divisor; remainder -= divisor) steps++;
  for (; 2 * remainder < -divisor; remainder += divisor) steps--;
  // The size of a step changes at each power of two.
  const isBelow = significand + steps - i64(remainder < 0) < FIRST_BIT;
  return isBelow || significand + steps > 2 * FIRST_BIT ? NaN : reinterpret<f64>(guess + steps);
}

/** Reads rows from the offset `from` into the arena from `firstRow` on. Returns the offset of the first row not read. */
export function parseRows(
  size: usize,
  from: usize,
  plan: usize,
  width: usize,
  separator: u32,
  newline: u32,
  arena: usize,
  capacity: usize,
  firstRow: usize,
): usize {
  let start = INPUT + from;
  for (rowsRead = 0; start < INPUT + size && !load<u8>(plan + load<u8>(start)); rowsRead++) {
    const row = firstRow + rowsRead;
    let at = start;
    let filled: usize = 0;
    for (let column: usize = 0; column < width; column++) {
      // A column is its kind, its decimal mark, its flags, and whether it has been empty.
      const entry = plan + COLUMNS + 4 * column;
      const kind = u32(load<u8>(entry));
      const base = arena + 8 * column * capacity;
      let byte = u32(load<u8>(at));
      const isEmpty = byte === separator || byte === newline || byte === CR;
      if (isEmpty) {
        if (!(load<u8>(entry + 2) & MAY_BE_EMPTY)) return start - INPUT;
        store<u8>(entry + 3, 1);
        if (kind === TEXT) {
          store<u32>(base + 4 * row, 0);
          store<u32>(base + 4 * (capacity + row), 0);
        }
      } else if (kind === TEXT) {
        // Quotes are plain if they were not needed. Padding, escapes, a formula or its guard, and the word null are not.
        const isQuoted = byte === QUOTE;
        const stop = select(QUOTE, separator, isQuoted);
        const first = (at += usize(isQuoted));
        const opening = (byte = load<u8>(at));
        while (byte !== stop && byte !== separator && byte !== newline && byte !== CR && byte !== 0x5c)
          byte = load<u8>(++at);
        const mayBeNull = at - first === 4 && (opening | 0x20) === 0x6e;
        if (
          at === first ||
          opening <= QUOTE ||
          opening === 0x27 ||
          opening === 0x3d ||
          load<u8>(at - 1) <= 0x20 ||
          mayBeNull
        )
          return start - INPUT;
        store<u32>(base + 4 * row, first - INPUT);
        store<u32>(base + 4 * (capacity + row), at - INPUT);
        if (isQuoted && byte !== QUOTE) return start - INPUT;
        if (isQuoted) byte = load<u8>(++at);
      } else if (kind === BOOLEAN) {
        const word = load<u32>(at) | 0x20202020;
        const isTrue = word === 0x65757274; // "true"
        if (!(isTrue | ((word === 0x736c6166) & ((load<u8>(at + 4) | 0x20) === 0x65)))) return start - INPUT; // "fals", "e"
        store<u8>(base + row, isTrue);
        byte = load<u8>((at += 5 - usize(isTrue)));
      } else if (kind <= FLOAT && load<u8>(entry + 2) & IS_UNWANTED) {
        // It is enough to know that the cell is a number of the column's kind.
        at += usize(byte === 0x2d);
        const whole = countDigits(at);
        if (whole === 0 || whole > (kind === INT32 ? 9 : SAFE_DIGITS) || (whole > 1) & (load<u8>(at) === ZERO))
          return start - INPUT;
        at += whole;
        if ((kind === DOUBLE || kind === FLOAT) && load<u8>(at) === load<u8>(entry + 1)) at += 1 + countDigits(at + 1);
        // A fraction may have more digits than are counted at once.
        while ((byte = load<u8>(at)) - ZERO < 10) at++;
      } else if (kind <= FLOAT) {
        const isNegative = byte === 0x2d;
        const first = (at += usize(isNegative));
        let value: i64 = 0;
        if (countDigits(at) >= 8) {
          value = readEightDigits(at);
          at += 8;
        }
        while ((byte = load<u8>(at)) - ZERO < 10) {
          value = value * 10 + (byte - ZERO);
          at++;
        }
        const whole = at - first;
        if (whole === 0 || (whole > 1) & (load<u8>(first) === ZERO)) return start - INPUT;
        if (kind === INT64 || kind === INT32) {
          // Nineteen digits, as in a time in nanoseconds, wrap below zero if they do not fit.
          if (whole > (kind === INT64 ? SAFE_DIGITS + 4 : 9) || value < 0) return start - INPUT;
          if (kind === INT64) store<i64>(base + 8 * row, select(-value, value, isNegative));
          else store<i32>(base + 4 * row, i32(select(-value, value, isNegative)));
        } else {
          let scale: usize = 0;
          if (byte === load<u8>(entry + 1))
            for (; (byte = load<u8>(++at)) - ZERO < 10 && value < ROOM_FOR_DIGIT; scale++)
              value = value * 10 + (byte - ZERO);
          if (whole > SAFE_DIGITS || scale > MAX_SCALE) return start - INPUT;
          const power = load<f64>(plan + POWERS + 8 * scale);
          // An exact integer divided by an exact power of ten is rounded correctly.
          const size = value <= 2 * FIRST_BIT ? f64(value) / power : divideLongDigits(value, power, scale);
          if (isNaN(size)) return start - INPUT;
          if (kind === DOUBLE) store<f64>(base + 8 * row, select(-size, size, isNegative));
          else store<f32>(base + 4 * row, f32(select(-size, size, isNegative)));
        }
      } else return start - INPUT;
      store<u8>(arena + (8 * width + column) * capacity + row, !isEmpty);
      filled += usize(!isEmpty);
      if (byte === CR && newline === LF && load<u8>(at + 1) === LF) byte = load<u8>(++at);
      if (byte !== (column + 1 < width ? separator : newline)) return start - INPUT;
      at++;
    }
    if (filled === 0) break;
    start = at;
  }
  return start - INPUT;
}
