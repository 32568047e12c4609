// Arrow's schema. It is read with the library's generated classes, since its own reader knows neither run-end
// encoding nor list views, ignores the byte order, and takes long to load.
import { Date as DateType } from 'apache-arrow/fb/date';
import { DateUnit } from 'apache-arrow/fb/date-unit';
import { Decimal } from 'apache-arrow/fb/decimal';
import { Duration } from 'apache-arrow/fb/duration';
import { Endianness } from 'apache-arrow/fb/endianness';
import type { Field as StoredField } from 'apache-arrow/fb/field';
import { FixedSizeBinary } from 'apache-arrow/fb/fixed-size-binary';
import { FixedSizeList } from 'apache-arrow/fb/fixed-size-list';
import { FloatingPoint } from 'apache-arrow/fb/floating-point';
import { Int } from 'apache-arrow/fb/int';
import { Interval } from 'apache-arrow/fb/interval';
import { IntervalUnit } from 'apache-arrow/fb/interval-unit';
import { Message } from 'apache-arrow/fb/message';
import { MessageHeader } from 'apache-arrow/fb/message-header';
import { Precision } from 'apache-arrow/fb/precision';
import { Schema } from 'apache-arrow/fb/schema';
import { Time } from 'apache-arrow/fb/time';
import { Timestamp } from 'apache-arrow/fb/timestamp';
import { Type } from 'apache-arrow/fb/type';
import { Union } from 'apache-arrow/fb/union';
import { UnionMode } from 'apache-arrow/fb/union-mode';
import { ByteBuffer } from 'flatbuffers';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import * as types from '../columnar/value-types';
import type { StoredUnit, ValueType } from '../columnar/value-types';
import { Unsound } from '../columnar/unsound';

export type NumberKind = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'i64' | 'f32' | 'f64';

/** How a field's values lie in its buffers and its children. */
export type Layout =
  | { kind: 'null' | 'bits' | 'view' | 'struct' | 'run-end' }
  | { kind: 'numbers'; number: NumberKind }
  /** `parts` are the widths of the numbers in a value, whose bytes a big-endian file has in the other order. */
  | { kind: 'fixed-bytes'; width: number; parts?: number[] }
  | { kind: 'bytes' | 'list' | 'map' | 'list-view'; offsets: 'i32' | 'i64' }
  | { kind: 'fixed-list'; size: number }
  | { kind: 'union'; isDense: boolean; typeIds: number[] };

export interface ArrowField {
  name: string;
  metadata: Map<string, string>;
  layout: Layout;
  type: ValueType;
  children: ArrowField[];
  /** With this, the rest describes the dictionary's entries, and a record batch holds only indexes. */
  dictionary?: { id: bigint; index: NumberKind };
}

export interface ArrowSchema {
  fields: ArrowField[];
  metadata: Map<string, string>;
  isBigEndian: boolean;
}

const UNITS: StoredUnit[] = ['s', 'ms', 'us', 'ns'];
const MS_PER_DAY = 86_400_000;
const EXTENSION_KEY = 'ARROW:extension:name';
const MAX_DEPTH = 64;

/** The items of a flatbuffer's list. Each takes at least four bytes, which bounds a damaged count. */
export function listOf<Item>(
  owner: { bb: ByteBuffer | null },
  count: number,
  at: (index: number) => Item | null,
): Item[] {
  if (count < 0 || count * 4 > owner.bb!.capacity()) throw new Unsound(say.listTooLong({ count }));
  return Array.from({ length: count }, (_, index) => at(index)!);
}

export function metadataOf(owner: Schema | StoredField | Message): Map<string, string> {
  const pairs = listOf(owner, owner.customMetadataLength(), (at) => owner.customMetadata(at));
  return new Map(pairs.map((pair) => [pair.key() ?? '', pair.value() ?? '']));
}

function integerKind(int: Int): NumberKind {
  const bits = int.bitWidth();
  if (![8, 16, 32, 64].includes(bits)) throw new Unsound(say.badIntegerWidth({ bits }));
  return `${int.isSigned() || bits >= 32 ? 'i' : 'u'}${bits}` as NumberKind;
}

function unitOf(type: Time | Timestamp | Duration): StoredUnit {
  const unit = UNITS[type.unit()];
  if (!unit) throw new Unsound(say.unknownTimeUnit());
  return unit;
}

const numbers = (number: NumberKind): Layout => ({ kind: 'numbers', number });
const packedLayout = (...parts: number[]): Layout => ({
  kind: 'fixed-bytes',
  width: parts.reduce((a, b) => a + b),
  parts,
});

function describeInteger(int: Int): [Layout, ValueType] {
  const kind = integerKind(int);
  if (kind === 'i64') return [numbers(kind), int.isSigned() ? types.storedAs('INT64') : types.UINT64_TYPE];
  return [numbers(kind), kind === 'i32' && !int.isSigned() ? types.UINT32_TYPE : types.storedAs('INT32')];
}

function describeInterval(unit: IntervalUnit): [Layout, ValueType] {
  if (unit === IntervalUnit.YEAR_MONTH)
    return [packedLayout(4), types.intervalType((bytes) => [bytes.readInt32LE(), 0, 0n])];
  if (unit === IntervalUnit.DAY_TIME)
    return [
      packedLayout(4, 4),
      types.intervalType((bytes) => [0, bytes.readInt32LE(), BigInt(bytes.readInt32LE(4)) * 1_000_000n]),
    ];
  return [
    packedLayout(4, 4, 8),
    types.intervalType((bytes) => [bytes.readInt32LE(), bytes.readInt32LE(4), bytes.readBigInt64LE(8)]),
  ];
}

function describeScalar(field: StoredField, extension: string | undefined): [Layout, ValueType] | undefined {
  const details = <Details>(empty: Details): Details => field.type(empty) as Details;
  switch (field.typeType()) {
    case Type.Null:
      return [{ kind: 'null' }, types.NULL_TYPE];
    case Type.Bool:
      return [{ kind: 'bits' }, types.storedAs('BOOLEAN')];
    case Type.Int:
      return describeInteger(details(new Int()));
    case Type.FloatingPoint: {
      const precision = details(new FloatingPoint()).precision();
      if (precision === Precision.HALF) return [packedLayout(2), types.HALF_FLOAT_TYPE];
      if (precision === Precision.SINGLE) return [numbers('f32'), types.storedAs('FLOAT')];
      return [numbers('f64'), types.storedAs('DOUBLE')];
    }
    case Type.Utf8:
      return [{ kind: 'bytes', offsets: 'i32' }, types.storedAs('STRING')];
    case Type.LargeUtf8:
      return [{ kind: 'bytes', offsets: 'i64' }, types.storedAs('STRING')];
    case Type.Utf8View:
      return [{ kind: 'view' }, types.storedAs('STRING')];
    case Type.Binary:
      return [{ kind: 'bytes', offsets: 'i32' }, types.storedAs('BLOB')];
    case Type.LargeBinary:
      return [{ kind: 'bytes', offsets: 'i64' }, types.storedAs('BLOB')];
    case Type.BinaryView:
      return [{ kind: 'view' }, types.storedAs('BLOB')];
    case Type.FixedSizeBinary: {
      const width = details(new FixedSizeBinary()).byteWidth();
      const isUuid = extension === 'arrow.uuid' && width === 16;
      return [{ kind: 'fixed-bytes', width }, isUuid ? types.UUID_TYPE : types.storedAs('BLOB')];
    }
    case Type.Decimal: {
      const decimal = details(new Decimal());
      const bits = decimal.bitWidth();
      if (![32, 64, 128, 256].includes(bits)) throw new Unsound(say.badDecimalWidth({ bits }));
      return [packedLayout(bits / 8), types.decimalType(decimal.precision(), decimal.scale(), 'little')];
    }
    case Type.Date:
      return details(new DateType()).unit() === DateUnit.DAY
        ? [numbers('i32'), types.dateType(1)]
        : [numbers('i64'), types.dateType(MS_PER_DAY)];
    case Type.Time: {
      const time = details(new Time());
      return [numbers(time.bitWidth() === 32 ? 'i32' : 'i64'), types.timeOfDayType(unitOf(time))];
    }
    case Type.Timestamp: {
      const stamp = details(new Timestamp());
      return [numbers('i64'), types.timestampType(unitOf(stamp), Boolean(stamp.timezone()))];
    }
    case Type.Duration:
      return [numbers('i64'), types.durationType(unitOf(details(new Duration())))];
    case Type.Interval:
      return describeInterval(details(new Interval()).unit());
    default:
      return undefined;
  }
}

function nestedLayout(field: StoredField): Layout {
  switch (field.typeType()) {
    case Type.Struct_:
      return { kind: 'struct' };
    case Type.RunEndEncoded:
      return { kind: 'run-end' };
    case Type.List:
      return { kind: 'list', offsets: 'i32' };
    case Type.LargeList:
      return { kind: 'list', offsets: 'i64' };
    case Type.ListView:
      return { kind: 'list-view', offsets: 'i32' };
    case Type.LargeListView:
      return { kind: 'list-view', offsets: 'i64' };
    case Type.Map:
      return { kind: 'map', offsets: 'i32' };
    case Type.FixedSizeList:
      return { kind: 'fixed-list', size: (field.type(new FixedSizeList()) as FixedSizeList).listSize() };
    case Type.Union: {
      const union = field.type(new Union()) as Union;
      const typeIds = listOf(field, field.childrenLength(), (at) => (union.typeIdsLength() ? union.typeIds(at) : at));
      return { kind: 'union', isDense: union.mode() === UnionMode.Dense, typeIds };
    }
    default:
      throw new TidescopeError(
        'unsupported',
        say.unknownArrowType({ column: String(field.name()), type: field.typeType() }),
      );
  }
}

function parseField(field: StoredField, depth: number): ArrowField {
  if (depth > MAX_DEPTH) throw new TidescopeError('unsupported', say.nestedTooDeep({ limit: MAX_DEPTH }));
  const metadata = metadataOf(field);
  const children = listOf(field, field.childrenLength(), (at) => parseField(field.children(at)!, depth + 1));
  const [layout, type] = describeScalar(field, metadata.get(EXTENSION_KEY)) ?? [nestedLayout(field), types.JSON_TYPE];
  const encoding = field.dictionary();
  const index = encoding?.indexType();
  return {
    name: field.name() ?? '',
    metadata,
    layout,
    type: layout.kind === 'run-end' ? children[1].type : type,
    children,
    dictionary: encoding ? { id: encoding.id(), index: index ? integerKind(index) : 'i32' } : undefined,
  };
}

export function parseSchema(schema: Schema): ArrowSchema {
  return {
    fields: listOf(schema, schema.fieldsLength(), (at) => parseField(schema.fields(at)!, 0)),
    metadata: metadataOf(schema),
    isBigEndian: schema.endianness() === Endianness.Big,
  };
}

export const parseMessage = (bytes: Uint8Array): Message => Message.getRootAsMessage(new ByteBuffer(bytes));

export function schemaOfMessage(message: Message): ArrowSchema {
  if (message.headerType() !== MessageHeader.Schema) throw new Unsound(say.noSchema());
  return parseSchema(message.header(new Schema()) as Schema);
}

/** A message begins with its length. Since Arrow 0.15, four bytes of ones come before that. */
export function parsePrefix(bytes: Uint8Array): { prefixBytes: number; metadataBytes: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const prefixBytes = view.getInt32(0, true) === -1 ? 8 : 4;
  return { prefixBytes, metadataBytes: view.getInt32(prefixBytes - 4, true) };
}
