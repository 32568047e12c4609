// What is compared with a page's statistics. Each works on `count` values at INPUT.
import { INPUT } from './bits';

/** Two running sums, so that one addition need not wait for the last. */
function sum<T>(count: usize): f64 {
  let even: f64 = 0;
  let odd: f64 = count & 1 ? f64(load<T>(INPUT + (count - 1) * sizeof<T>())) : 0;
  for (let at = INPUT, end = at + (count & ~1) * sizeof<T>(); at < end; at += 2 * sizeof<T>()) {
    even += f64(load<T>(at));
    odd += f64(load<T>(at + sizeof<T>()));
  }
  return even + odd;
}

export function sumBytes(count: usize): f64 {
  return sum<u8>(count);
}

export function sumInt32(count: usize): f64 {
  return sum<i32>(count);
}

export function sumInt64(count: usize): f64 {
  return sum<i64>(count);
}

export function sumFloat32(count: usize): f64 {
  return sum<f32>(count);
}

export function sumFloat64(count: usize): f64 {
  return sum<f64>(count);
}

function isWithin<T>(count: usize, least: T, most: T): bool {
  const low = v128.splat<T>(least);
  const high = v128.splat<T>(most);
  const end = INPUT + count * sizeof<T>();
  let outside = v128.splat<u8>(0);
  let at = INPUT;
  for (; at + 16 <= end; at += 16) {
    const values = v128.load(at);
    outside = v128.or(outside, v128.or(v128.lt<T>(values, low), v128.gt<T>(values, high)));
  }
  for (; at < end; at += sizeof<T>()) if (load<T>(at) < least || load<T>(at) > most) return false;
  return !v128.any_true(outside);
}

export function isWithinInt32(count: usize, least: i32, most: i32): bool {
  return isWithin<i32>(count, least, most);
}

export function isWithinInt64(count: usize, least: i64, most: i64): bool {
  return isWithin<i64>(count, least, most);
}

export function isWithinFloat32(count: usize, least: f32, most: f32): bool {
  return isWithin<f32>(count, least, most);
}

export function isWithinFloat64(count: usize, least: f64, most: f64): bool {
  return isWithin<f64>(count, least, most);
}

export function isRising(count: usize): bool {
  for (let at = INPUT + 8, end = INPUT + count * 8; at < end; at += 8)
    if (load<i64>(at) <= load<i64>(at - 8)) return false;
  return true;
}

/** Turns every byte that is not 0 into 1, in place. */
export function toBooleans(count: usize): void {
  for (let at = INPUT; at < INPUT + count; at += 16) v128.store(at, v128.min<u8>(v128.load(at), v128.splat<u8>(1)));
}
