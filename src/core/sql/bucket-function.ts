// The part of bucket() that needs to know when a zone's clocks changed, which DuckDB's SQL cannot ask.
import type { Connection } from '@duckdb/node-bindings';
import { bucketWidthOf, findBucket } from '../model/buckets';
import { TidescopeError } from '../model/errors';
import { say } from '../model/messages/sql';
import { offsetRule } from '../model/time-zone';
import type { OffsetRule } from '../model/time-zone';
import { halvesOf } from '../model/vector';
import { duckdb } from './duckdb';
import { registerScalarFunction } from './scalar-function';
import type { Argument, Compute } from './scalar-function';

/** Takes microseconds since 1970 and an interval, and gives the bucket's start in microseconds. */
export const BUCKET_FUNCTION = 'tidescope_bucket_start';

function findStarts([instant, interval]: Argument[], length: number, rule: OffsetRule): ReturnType<Compute> {
  const instants = instant.words(1);
  // An interval is 16 bytes: months and days in 32 bits each, then microseconds in 64.
  const longs = interval.words(2);
  const halves = halvesOf(longs);
  const starts = new BigInt64Array(length);
  const valid = new Uint8Array(length);
  // Rows mostly come in order of time, so most are in the bucket of the last row that was worked out.
  let known = -1;
  let lastsUntil = 0n;
  for (let row = 0; row < length; row++) {
    if (instant.valid?.[row] === 0 || interval.valid?.[row] === 0) continue;
    const isSameWidth = longs[row * 2] === longs[known * 2] && longs[row * 2 + 1] === longs[known * 2 + 1];
    if (!isSameWidth || instants[row] < instants[known] || instants[row] >= lastsUntil) {
      const width = bucketWidthOf(halves[row * 4], halves[row * 4 + 1], longs[row * 2 + 1]);
      if (!width) throw new TidescopeError('sql', say.badBucketWidth());
      const bucket = findBucket(instants[row], width, rule);
      starts[row] = bucket.start;
      lastsUntil = bucket.lastsUntil;
      known = row;
    } else starts[row] = starts[known];
    valid[row] = 1;
  }
  return { values: starts, valid };
}

export function registerBucketFunction(connection: Connection, zone: string): void {
  const rule = offsetRule(zone);
  const { BIGINT, INTERVAL } = duckdb.Type;
  const signature = { name: BUCKET_FUNCTION, parameters: [BIGINT, INTERVAL], result: BIGINT };
  registerScalarFunction(connection, signature, (args, length) => findStarts(args, length, rule));
}
