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

export function isRising(count: usize): bool {
  for (let at = INPUT + 8, end = INPUT + count * 8; at < end; at += 8)
    if (load<i64>(at) <= load<i64>(at - 8)) return false;
  return true;
}

/** Turns every byte that is not 0 into 1, in place. */
export function toBooleans(count: usize): void {
  for (let at = INPUT; at < INPUT + count; at += 16) v128.store(at, v128.min<u8>(v128.load(at), v128.splat<u8>(1)));
}
