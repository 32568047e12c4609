// The part of IoTDB's RPC service that we call. Fields that are not listed here are skipped.

export type Shape =
  | 'bool'
  | 'byte'
  | 'i32'
  | 'i64'
  | 'string'
  | 'binary'
  | { readonly list: Shape }
  /** The keys are strings. */
  | { readonly map: Shape }
  | { readonly fields: Fields };

export type Fields = Readonly<Record<string, readonly [id: number, shape: Shape]>>;

interface Scalars {
  bool: boolean;
  byte: number;
  i32: number;
  /**
   * A number is exact enough, since only counters and time-outs are sent as i64. Times and values are sent as binaries.
   */
  i64: number;
  string: string;
  binary: Buffer;
}

export type ValueOf<S> = S extends keyof Scalars
  ? Scalars[S]
  : S extends { list: infer Item }
    ? ValueOf<Item>[]
    : S extends { map: infer Item }
      ? Map<string, ValueOf<Item>>
      : S extends { fields: infer F extends Fields }
        ? { -readonly [Name in keyof F]?: ValueOf<F[Name][1]> }
        : never;

const struct = <const F extends Fields>(fields: F): { fields: F } => ({ fields });
const list = <const S extends Shape>(item: S): { list: S } => ({ list: item });

/** Most calls take one struct. */
const call = <const F extends Fields, const Reply extends Shape>(
  request: F,
  reply: Reply,
): { args: { fields: { request: readonly [1, { fields: F }] } }; reply: Reply } => ({
  args: struct({ request: [1, struct(request)] }),
  reply,
});

const OUTCOME = { code: [1, 'i32'], message: [2, 'string'] } as const;
const STATUS = struct({ ...OUTCOME, parts: [3, list(struct(OUTCOME))] });
const DATA_SET = struct({ times: [1, 'binary'], values: [2, list('binary')], bitmaps: [3, list('binary')] });
const SESSION = struct({
  status: [1, STATUS],
  protocol: [2, 'i32'],
  session: [3, 'i64'],
  settings: [4, { map: 'string' }],
});

const EXECUTE = call(
  { session: [1, 'i64'], sql: [2, 'string'], statement: [3, 'i64'], fetchSize: [4, 'i32'], timeoutMs: [5, 'i64'] },
  struct({
    status: [1, STATUS],
    query: [2, 'i64'],
    columns: [3, list('string')],
    withoutTime: [5, 'bool'],
    types: [6, list('string')],
    dataSet: [7, DATA_SET],
    unaligned: [8, struct({})],
    placeByName: [9, { map: 'i32' }],
    blocks: [13, list('binary')],
    more: [14, 'bool'],
    places: [17, list('i32')],
  }),
);

const FETCH = call(
  {
    session: [1, 'i64'],
    sql: [2, 'string'],
    fetchSize: [3, 'i32'],
    query: [4, 'i64'],
    aligned: [5, 'bool'],
    timeoutMs: [6, 'i64'],
  },
  struct({
    status: [1, STATUS],
    hasRows: [2, 'bool'],
    dataSet: [4, DATA_SET],
    blocks: [6, list('binary')],
    more: [7, 'bool'],
  }),
);

const TABLET = {
  session: [1, 'i64'],
  target: [2, 'string'],
  names: [3, list('string')],
  values: [4, 'binary'],
  times: [5, 'binary'],
  types: [6, list('i32')],
  rows: [7, 'i32'],
  aligned: [8, 'bool'],
  toTable: [9, 'bool'],
  categories: [10, list('byte')],
} as const;

/** What follows a colon in a name is not sent: it tells apart two shapes of one call. */
export const CALLS = {
  openSession: call(
    {
      protocol: [1, 'i32'],
      zone: [2, 'string'],
      user: [3, 'string'],
      password: [4, 'string'],
      settings: [5, { map: 'string' }],
    },
    SESSION,
  ),
  'openSession:0.10': call({ protocol: [1, 'i32'], user: [2, 'string'], password: [3, 'string'] }, SESSION),
  setTimeZone: call({ session: [1, 'i64'], zone: [2, 'string'] }, STATUS),
  getProperties: {
    args: struct({}),
    reply: struct({ version: [1, 'string'], unit: [3, 'string'], maxFrameBytes: [5, 'i32'] }),
  },
  requestStatementId: { args: struct({ session: [1, 'i64'] }), reply: 'i64' },
  executeStatement: EXECUTE,
  executeStatementV2: EXECUTE,
  fetchResults: FETCH,
  fetchResultsV2: FETCH,
  closeOperation: call({ session: [1, 'i64'], query: [2, 'i64'], statement: [3, 'i64'] }, STATUS),
  createMultiTimeseries: call(
    {
      session: [1, 'i64'],
      paths: [2, list('string')],
      types: [3, list('i32')],
      encodings: [4, list('i32')],
      compressors: [5, list('i32')],
      tags: [7, list({ map: 'string' })],
      attributes: [8, list({ map: 'string' })],
      aliases: [9, list('string')],
    },
    STATUS,
  ),
  createAlignedTimeseries: call(
    {
      session: [1, 'i64'],
      device: [2, 'string'],
      names: [3, list('string')],
      types: [4, list('i32')],
      encodings: [5, list('i32')],
      compressors: [6, list('i32')],
      aliases: [7, list('string')],
      tags: [8, list({ map: 'string' })],
      attributes: [9, list({ map: 'string' })],
    },
    STATUS,
  ),
  insertTablet: call(TABLET, STATUS),
  'insertTablet:0.10': call(TABLET, struct({ statuses: [1, list(STATUS)] })),
  insertTablets: call(
    {
      session: [1, 'i64'],
      targets: [2, list('string')],
      names: [3, list(list('string'))],
      values: [4, list('binary')],
      times: [5, list('binary')],
      types: [6, list(list('i32'))],
      rows: [7, list('i32')],
      aligned: [8, 'bool'],
    },
    STATUS,
  ),
} as const;

export type CallName = keyof typeof CALLS;
export type Arguments<Name extends CallName> = ValueOf<(typeof CALLS)[Name]['args']>;
export type Reply<Name extends CallName> = ValueOf<(typeof CALLS)[Name]['reply']>;
export type Status = ValueOf<typeof STATUS>;
export type DataSet = ValueOf<typeof DATA_SET>;
