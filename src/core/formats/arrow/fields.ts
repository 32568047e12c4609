// Our fields as Arrow's. What Arrow's types cannot say (TEXT or STRING, roles, the time unit) goes in metadata.
import * as arrow from 'apache-arrow';
import type { Clock, TimeUnit } from '../../model/time';
import { MAX_DECIMAL_DIGITS, withoutValueUnit } from '../../model/types';
import type { Field } from '../../model/types';
import { FIELD_KEY, TABLE_KEY } from './metadata-keys';
import type { TableNote } from './metadata-keys';

const UNITS: Record<TimeUnit, arrow.TimeUnit> = {
  ms: arrow.TimeUnit.MILLISECOND,
  us: arrow.TimeUnit.MICROSECOND,
  ns: arrow.TimeUnit.NANOSECOND,
};

/** `zone` is the one in which other programs show instants. */
function arrowType(field: Field, zone: string): arrow.DataType {
  switch (field.type) {
    case 'BOOLEAN':
      return new arrow.Bool();
    case 'INT32':
      return new arrow.Int32();
    case 'INT64':
      return new arrow.Int64();
    case 'FLOAT':
      return new arrow.Float32();
    case 'DOUBLE':
      return new arrow.Float64();
    case 'TEXT':
    case 'STRING':
      return new arrow.Utf8();
    case 'BLOB':
      return new arrow.Binary();
    case 'DATE':
      return new arrow.DateDay();
    case 'DECIMAL':
      return new arrow.Decimal(field.scale ?? 0, MAX_DECIMAL_DIGITS, 128);
    case 'TIMESTAMP':
      return field.unit ? new arrow.Timestamp(UNITS[field.unit], field.zoneless ? null : zone) : new arrow.Int64();
  }
}

export function arrowSchema(fields: readonly Field[], clock: Clock, tableName?: string, zone = 'UTC'): arrow.Schema {
  const columns = fields.map((field) => {
    const { name, ...rest } = withoutValueUnit(field);
    return new arrow.Field(name, arrowType(field, zone), true, new Map([[FIELD_KEY, JSON.stringify(rest)]]));
  });
  const note: TableNote = { unit: clock.unit, name: tableName };
  return new arrow.Schema(columns, new Map([[TABLE_KEY, JSON.stringify(note)]]));
}

/** The schema as pyarrow keeps it in a Parquet file, which has no place of its own for a zone. */
export function encodeSchema(fields: readonly Field[], names: readonly string[], zone: string): string {
  const schema = new arrow.Schema(fields.map((field, at) => new arrow.Field(names[at], arrowType(field, zone), true)));
  const writer = new arrow.RecordBatchStreamWriter().reset(undefined, schema).finish();
  return Buffer.from(writer.toUint8Array(true)).toString('base64');
}
