// Decodes a server's results into vectors. The values arrive big-endian, and nulls take no room among them.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { TYPE_CODES, VECTOR_KIND } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { allocateVector, bytesVector, fixedVector } from '../../../model/vector';
import type { FixedVector, Vector, VectorKind, VectorOf } from '../../../model/vector';
import { takeVector } from '../../../model/vector-ops';
import type { DataSet } from './idl';

/** Columns in the server's own order. */
export interface Block {
  times: VectorOf<'i64'>;
  vectors: Vector[];
}

/** A block's type codes. Only the kind matters; the reply has the logical types. */
const KINDS = new Map(Object.entries(TYPE_CODES).map(([type, code]) => [code, VECTOR_KIND[type as DataType]]));
/** The code of OBJECT, which we read but do not write. */
KINDS.set(12, 'bytes');
const [REPEATED, DICTIONARY] = [4, 5];
const WIDTH = { bool: 1, i32: 4, f32: 4, i64: 8, f64: 8 };

class Reader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  take(length: number): Buffer {
    if (length < 0 || this.at + length > this.bytes.length) throw new TidescopeError('corrupt', say.blockCut());
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  byte(): number {
    return this.take(1)[0];
  }

  int(): number {
    return this.take(4).readInt32BE();
  }

  /** A byte for each bit, high bit first. */
  bits(rows: number, flip = 0): Uint8Array {
    const packed = this.take((rows + 7) >> 3);
    const flags = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) flags[row] = ((packed[row >> 3] >> (~row & 7)) & 1) ^ flip;
    return flags;
  }

  private texts(rows: number, valid: Uint8Array | null): Vector {
    const { bytes, at: first } = this;
    const [starts, ends] = [new Int32Array(rows), new Int32Array(rows)];
    let at = first;
    for (let row = 0; row < rows; row++) {
      if (valid && !valid[row]) continue;
      starts[row] = at + 4 - first;
      at += 4 + bytes.readUInt32BE(at);
      ends[row] = at - first;
    }
    return bytesVector(new Uint8Array(this.take(at - first)), starts, ends, valid);
  }

  /** The values of the rows that are `valid`, end to end. */
  values(kind: VectorKind, rows: number, flags: Uint8Array | null): Vector {
    const valid = flags?.includes(0) ? flags : null;
    if (kind === 'bytes') return this.texts(rows, valid);
    let count = valid ? 0 : rows;
    const places = valid && new Int32Array(rows);
    if (places) for (let row = 0; row < rows; row++) places[row] = valid[row] ? count++ : -1;
    const source = this.take(count * WIDTH[kind]);
    const dense = allocateVector(kind, count) as FixedVector;
    const bytes = Buffer.from(dense.values.buffer);
    bytes.set(source);
    if (kind !== 'bool') bytes[WIDTH[kind] === 8 ? 'swap64' : 'swap32']();
    return places ? takeVector(dense, places) : dense;
  }

  column(encoding: number, kind: VectorKind, rows: number): Vector {
    if (encoding === REPEATED) return takeVector(this.column(this.byte(), kind, 1), new Int32Array(rows));
    if (encoding === DICTIONARY) {
      const entries = this.column(this.byte(), kind, this.int());
      return takeVector(entries, (this.values('i32', this.int(), null) as VectorOf<'i32'>).values.subarray(0, rows));
    }
    if (encoding > DICTIONARY) throw new TidescopeError('unsupported', say.unreadEncoding({ encoding }));
    const valid = this.byte() ? this.bits(rows, 1) : null;
    return kind === 'bool' ? fixedVector(kind, this.bits(rows), valid) : this.values(kind, rows, valid);
  }
}

/** A TsBlock, from 1.0 on: column count, types, row count, encodings, then the times and each column. */
export function readBlock(bytes: Buffer): Block {
  const reader = new Reader(bytes);
  const types = reader.take(reader.int());
  const rows = reader.int();
  const [timeEncoding, ...encodings] = reader.take(types.length + 1);
  const times = reader.column(timeEncoding, 'i64', rows) as VectorOf<'i64'>;
  // A column of unknown type is all nulls, laid out like booleans.
  return {
    times,
    vectors: encodings.map((encoding, at) => reader.column(encoding, KINDS.get(types[at]) ?? 'bool', rows)),
  };
}

/** The older form: times, and for each column its values and a bitmap of the rows that have one. */
export function readDataSet({ times, values = [], bitmaps = [] }: DataSet, kinds: readonly VectorKind[]): Block {
  const rows = (times?.length ?? 0) / 8;
  return {
    times: new Reader(times ?? Buffer.alloc(0)).values('i64', rows, null) as VectorOf<'i64'>,
    vectors: values.map((bytes, at) => new Reader(bytes).values(kinds[at], rows, new Reader(bitmaps[at]).bits(rows))),
  };
}
