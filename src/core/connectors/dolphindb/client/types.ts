// DolphinDB's types, and what each becomes here.
import { daysFromCivil } from '../../../model/dates';
import type { TimeUnit } from '../../../model/time';
import type { DataType } from '../../../model/types';

export const TYPE = {
  VOID: 0,
  BOOL: 1,
  CHAR: 2,
  SHORT: 3,
  INT: 4,
  LONG: 5,
  DATE: 6,
  MONTH: 7,
  TIME: 8,
  MINUTE: 9,
  SECOND: 10,
  DATETIME: 11,
  TIMESTAMP: 12,
  NANOTIME: 13,
  NANOTIMESTAMP: 14,
  FLOAT: 15,
  DOUBLE: 16,
  SYMBOL: 17,
  STRING: 18,
  UUID: 19,
  ANY: 25,
  DATEHOUR: 28,
  BLOB: 32,
  DECIMAL32: 37,
  DECIMAL64: 38,
  DECIMAL128: 39,
  IOTANY: 41,
} as const;

/** Added to a type for an array vector, which has an array of that type in each row. */
export const ARRAY_OF = 64;

export interface TypeInfo {
  type: DataType;
  /** Absent for text and BLOB. */
  widthBytes?: number;
  unit?: TimeUnit;
  /** The length of one step of a temporal type, but for MONTH. */
  tickNs?: bigint;
  /** A time of day, without a date. */
  timeOfDay?: boolean;
  /** The text is our spelling of an array or of a value of any type, so the server cannot test it. */
  isSpelled?: boolean;
}

export const SECOND_NS = 1_000_000_000n;
export const DAY_NS = 86_400n * SECOND_NS;

const stamp = (widthBytes: number, tickNs: bigint, timeOfDay = false): TypeInfo => ({
  type: 'TIMESTAMP',
  widthBytes,
  unit: tickNs === 1n ? 'ns' : 'ms',
  tickNs,
  timeOfDay,
});

const SCALAR_TYPES: Record<number, TypeInfo> = {
  [TYPE.VOID]: { type: 'STRING', widthBytes: 0 },
  [TYPE.BOOL]: { type: 'BOOLEAN', widthBytes: 1 },
  [TYPE.CHAR]: { type: 'STRING', widthBytes: 1 },
  [TYPE.SHORT]: { type: 'INT32', widthBytes: 2 },
  [TYPE.INT]: { type: 'INT32', widthBytes: 4 },
  [TYPE.LONG]: { type: 'INT64', widthBytes: 8 },
  [TYPE.DATE]: { type: 'DATE', widthBytes: 4, tickNs: DAY_NS },
  [TYPE.MONTH]: { type: 'DATE', widthBytes: 4 },
  [TYPE.TIME]: stamp(4, 1_000_000n, true),
  [TYPE.MINUTE]: stamp(4, 60n * SECOND_NS, true),
  [TYPE.SECOND]: stamp(4, SECOND_NS, true),
  [TYPE.DATETIME]: stamp(4, SECOND_NS),
  [TYPE.TIMESTAMP]: stamp(8, 1_000_000n),
  [TYPE.NANOTIME]: stamp(8, 1n, true),
  [TYPE.NANOTIMESTAMP]: stamp(8, 1n),
  [TYPE.FLOAT]: { type: 'FLOAT', widthBytes: 4 },
  [TYPE.DOUBLE]: { type: 'DOUBLE', widthBytes: 8 },
  [TYPE.SYMBOL]: { type: 'STRING' },
  [TYPE.STRING]: { type: 'STRING' },
  [TYPE.UUID]: { type: 'STRING', widthBytes: 16 },
  [TYPE.DATEHOUR]: stamp(4, 3600n * SECOND_NS),
  [TYPE.BLOB]: { type: 'BLOB' },
  [TYPE.DECIMAL32]: { type: 'DECIMAL', widthBytes: 4 },
  [TYPE.DECIMAL64]: { type: 'DECIMAL', widthBytes: 8 },
  [TYPE.DECIMAL128]: { type: 'DECIMAL', widthBytes: 16 },
};

const SPELLED: TypeInfo = { type: 'STRING', isSpelled: true };

/** The types that are read. DolphinDB has arrays only of the types that have a fixed width. */
export const TYPES: Partial<Record<number, TypeInfo>> = {
  ...SCALAR_TYPES,
  ...Object.fromEntries(
    Object.entries(SCALAR_TYPES).flatMap(([code, { widthBytes }]) =>
      widthBytes ? [[Number(code) + ARRAY_OF, SPELLED]] : [],
    ),
  ),
  [TYPE.IOTANY]: SPELLED,
};

export const isTemporal = (code: number): boolean => code === TYPE.MONTH || TYPES[code]?.tickNs !== undefined;

/** A MONTH counts from January of the year 0. */
export const daysFromMonth = (month: number): number =>
  daysFromCivil(Math.floor(month / 12), (((month % 12) + 12) % 12) + 1, 1);
