import type { TimeUnit } from './time';
import type { VectorKind } from './vector';

/** TsFile's ten types, and DECIMAL for exact numbers of other systems and for sums beyond 64 bits. */
export type DataType =
  'BOOLEAN' | 'INT32' | 'INT64' | 'FLOAT' | 'DOUBLE' | 'TEXT' | 'STRING' | 'BLOB' | 'TIMESTAMP' | 'DATE' | 'DECIMAL';

/** How each type is held. A DATE is the number yyyymmdd, as in TsFile; a DECIMAL is its digits as text ("-12.50"). */
export const VECTOR_KIND = {
  BOOLEAN: 'bool',
  INT32: 'i32',
  DATE: 'i32',
  INT64: 'i64',
  TIMESTAMP: 'i64',
  FLOAT: 'f32',
  DOUBLE: 'f64',
  TEXT: 'bytes',
  STRING: 'bytes',
  BLOB: 'bytes',
  DECIMAL: 'bytes',
} as const satisfies Record<DataType, VectorKind>;

/** The numbers by which TsFile and IoTDB's protocol both name these types. Neither has a DECIMAL. */
export const TYPE_CODES: Partial<Record<DataType, number>> = {
  BOOLEAN: 0,
  INT32: 1,
  INT64: 2,
  FLOAT: 3,
  DOUBLE: 4,
  TEXT: 5,
  TIMESTAMP: 8,
  DATE: 9,
  BLOB: 10,
  STRING: 11,
};

/** The most digits of a DECIMAL. 128 bits always hold them, as they must in DuckDB, Arrow and Parquet. */
export const MAX_DECIMAL_DIGITS = 38;

/** A column of a table. */
export interface Field {
  name: string;
  /** A second name by which SQL finds the column, such as the name that a table's schema gives its time. */
  alias?: string;
  type: DataType;
  /**
   * `time`: the row's time (type TIMESTAMP). `device`: a whole device path. `tag`: a table-model tag or an unfolded
   * level. Absent for values.
   */
  role?: 'time' | 'device' | 'tag';
  /** In the wide form: the series this column shows. */
  series?: { device: string; measurement: string };
  /** Set for a TIMESTAMP whose unit is recorded. Without it the column is a raw integer in the table's unit. */
  unit?: TimeUnit;
  /** A TIMESTAMP that is wall-clock time with no zone, and is shown unshifted. */
  zoneless?: boolean;
  /** Digits after the point of a DECIMAL. */
  scale?: number;
  /** What the values are measured in, such as °C, where the file says so apart from the column's name. */
  valueUnit?: string;
}

/** The unit that all of these columns have, if they have the same one. */
export function sharedValueUnit(fields: readonly Pick<Field, 'valueUnit'>[]): string | undefined {
  const unit = fields[0]?.valueUnit;
  return fields.every(({ valueUnit }) => valueUnit === unit) ? unit : undefined;
}

/** For a field that is stored, or whose values may have been computed. */
export const withoutValueUnit = ({ valueUnit, ...field }: Field): Field => field;

export const isText = (type: DataType): boolean => type === 'TEXT' || type === 'STRING';

export const isFloat = (type: DataType): boolean => type === 'FLOAT' || type === 'DOUBLE';

export const isNumeric = (type: DataType): boolean =>
  type === 'INT32' || type === 'INT64' || type === 'FLOAT' || type === 'DOUBLE' || type === 'DECIMAL';

const WIDER: Partial<Record<`${DataType} ${DataType}`, DataType>> = {
  'INT32 INT64': 'INT64',
  'INT32 DOUBLE': 'DOUBLE',
  'INT32 FLOAT': 'DOUBLE',
  'FLOAT DOUBLE': 'DOUBLE',
  'TEXT STRING': 'STRING',
};

/** The type that holds every value of both types exactly, if there is one. */
export function widen(a: DataType, b: DataType): DataType | undefined {
  return a === b ? a : (WIDER[`${a} ${b}`] ?? WIDER[`${b} ${a}`]);
}

/** For each of the types that share one name, the type of the column it goes to. */
export function widenAll(types: readonly DataType[]): Map<DataType, DataType> {
  const columns: { type: DataType; members: DataType[] }[] = [];
  for (const type of [...new Set(types)].sort()) {
    const column = columns.find((candidate) => widen(candidate.type, type));
    if (!column) columns.push({ type, members: [type] });
    else Object.assign(column, { type: widen(column.type, type), members: [...column.members, type] });
  }
  return new Map(columns.flatMap(({ type, members }) => members.map((member) => [member, type] as const)));
}

/** The name of a column when one name needs several, because no type holds all of its values. */
export const typedName = (name: string, type: DataType): string => `${name}(${type})`;

const TYPE_NAME = new RegExp(`\\((${Object.keys(VECTOR_KIND).join('|')})\\)$`);

/** Undoes `typedName`. */
export const withoutTypeName = (name: string): string => name.replace(TYPE_NAME, '');
