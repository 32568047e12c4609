// The part of bucket() that needs to know when a zone's clocks changed, which DuckDB's SQL cannot ask.
import type { Connection, DataChunk, Vector } from '@duckdb/node-bindings';
import { DAY_US, findBucket } from '../model/buckets';
import type { BucketWidth } from '../model/buckets';
import { messageOf, TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { offsetRule } from '../model/time-zone';
import type { OffsetRule } from '../model/time-zone';
import { unpackValidity } from '../model/vector-ops';
import { duckdb } from './duckdb';

/** Takes microseconds since 1970 and an interval, and gives the bucket's start in microseconds. */
export const BUCKET_FUNCTION = 'tidescope_bucket_start';

/** An interval is 16 bytes: months and days in 32 bits each, then microseconds in 64. */
const INTERVAL_BYTES = 16;

function widthOf(months: number, days: number, micros: bigint): BucketWidth {
  const length = BigInt(days) * DAY_US + micros;
  if (months === 0 && length > 0n) return { micros: length };
  if (months > 0 && days === 0 && micros === 0n) return { months };
  throw new TidescopeError('sql', say.badBucketWidth());
}

function fillStarts(input: DataChunk, output: Vector, rule: OffsetRule): void {
  const length = duckdb.data_chunk_get_size(input);
  const [instantVector, widthVector] = [0, 1].map((at) => duckdb.data_chunk_get_vector(input, at));
  const [hasInstant, hasWidth] = [instantVector, widthVector].map((vector) => {
    const bits = duckdb.vector_get_validity(vector, Math.ceil(length / 64) * 8);
    return bits ? unpackValidity(bits, length) : null;
  });
  const instantBytes = duckdb.vector_get_data(instantVector, length * 8);
  const instants = new BigInt64Array(instantBytes.buffer, instantBytes.byteOffset, length);
  const widthBytes = duckdb.vector_get_data(widthVector, length * INTERVAL_BYTES);
  const words = new Int32Array(widthBytes.buffer, widthBytes.byteOffset, length * 4);
  const longs = new BigInt64Array(widthBytes.buffer, widthBytes.byteOffset, length * 2);
  const starts = new BigInt64Array(length);
  const valid = new Uint8Array(Math.ceil(length / 64) * 8);
  // Rows mostly come in order of time, so most are in the bucket of the last row that was worked out.
  let known = -1;
  let lastsUntil = 0n;
  for (let row = 0; row < length; row++) {
    if (hasInstant?.[row] === 0 || hasWidth?.[row] === 0) continue;
    const isSameWidth = longs[row * 2] === longs[known * 2] && longs[row * 2 + 1] === longs[known * 2 + 1];
    if (!isSameWidth || instants[row] < instants[known] || instants[row] >= lastsUntil) {
      const bucket = findBucket(instants[row], widthOf(words[row * 4], words[row * 4 + 1], longs[row * 2 + 1]), rule);
      starts[row] = bucket.start;
      lastsUntil = bucket.lastsUntil;
      known = row;
    } else starts[row] = starts[known];
    valid[row >> 3] |= 1 << (row & 7);
  }
  duckdb.copy_data_to_vector(output, 0, starts.buffer, 0, starts.byteLength);
  duckdb.vector_ensure_validity_writable(output);
  duckdb.copy_data_to_vector_validity(output, 0, valid.buffer, 0, valid.byteLength);
}

export function registerBucketFunction(connection: Connection, zone: string): void {
  const rule = offsetRule(zone);
  const made = duckdb.create_scalar_function();
  duckdb.scalar_function_set_name(made, BUCKET_FUNCTION);
  duckdb.scalar_function_add_parameter(made, duckdb.create_logical_type(duckdb.Type.BIGINT));
  duckdb.scalar_function_add_parameter(made, duckdb.create_logical_type(duckdb.Type.INTERVAL));
  duckdb.scalar_function_set_return_type(made, duckdb.create_logical_type(duckdb.Type.BIGINT));
  duckdb.scalar_function_set_function(made, (info, input, output) => {
    try {
      fillStarts(input, output, rule);
    } catch (error) {
      duckdb.scalar_function_set_error(info, messageOf(error));
    }
  });
  duckdb.register_scalar_function(connection, made);
  duckdb.destroy_scalar_function_sync(made);
}
