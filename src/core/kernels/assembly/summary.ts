// A page's statistics. Each returns the sum of `count` values at INPUT, and stores at `out` the rows of the least and
// the greatest. NaN is neither, unless there is nothing else.
import { INPUT } from './bits';

function summarize<T>(count: usize, out: usize): f64 {
  let low: usize = 0;
  while (isFloat<T>() && low + 1 < count && isNaN(f64(load<T>(INPUT + low * sizeof<T>())))) low++;
  let high = low;
  let least = load<T>(INPUT + low * sizeof<T>());
  let most = least;
  let sum: f64 = 0;
  for (let row: usize = 0; row < count; row++) {
    const value = load<T>(INPUT + row * sizeof<T>());
    low = select(row, low, value < least);
    high = select(row, high, value > most);
    least = select(value, least, value < least);
    most = select(value, most, value > most);
    sum += f64(value);
  }
  store<u32>(out, low);
  store<u32>(out + 4, high);
  return sum;
}

export function summarizeBytes(count: usize, out: usize): f64 {
  return summarize<u8>(count, out);
}

export function summarizeInt32(count: usize, out: usize): f64 {
  return summarize<i32>(count, out);
}

export function summarizeInt64(count: usize, out: usize): f64 {
  return summarize<i64>(count, out);
}

export function summarizeFloat32(count: usize, out: usize): f64 {
  return summarize<f32>(count, out);
}

export function summarizeFloat64(count: usize, out: usize): f64 {
  return summarize<f64>(count, out);
}
