// What a server holds besides its values. It is JSON, and a backup stores it as it is, so fields may only be added.
// Every name is quoted where it enters SQL. Whatever is not quoted there is held to a pattern here.
import * as v from 'valibot';
import type { SeriesInput } from '../../../export/input';
import { TIME_UNITS } from '../../../model/time';
import { TYPE_CODES } from '../../../model/types';
import type { DataType } from '../../../model/types';

const keyword = v.pipe(v.string(), v.regex(/^\w+$/));
/** Milliseconds, as text because they may exceed 2^53. */
const duration = v.optional(v.pipe(v.string(), v.regex(/^\d{1,19}$/)));
const name = v.pipe(v.string(), v.nonEmpty());
/** Spelled as from IoTDB 1.0 on. */
const path = v.pipe(v.string(), v.regex(/^root\../s));
const type = v.picklist(Object.keys(TYPE_CODES) as DataType[]);
const pairs = v.optional(v.array(v.tuple([v.string(), v.string()])));

const series = v.object({
  name,
  type,
  /** Both are absent if the user could not read the schema. */
  encoding: v.optional(keyword),
  compressor: v.optional(keyword),
  alias: v.optional(name),
  tags: pairs,
  attributes: pairs,
  /** A lossy filter on incoming points. It is recorded, but never set on a copy. */
  deadband: v.optional(v.string()),
});

const tree = v.object({
  databases: v.array(v.object({ path, partitionMs: duration })),
  /** `aligned` is absent for a template that no device uses, since only its devices tell. */
  templates: v.array(
    v.object({ name, aligned: v.optional(v.boolean()), series: v.array(series), paths: v.array(path) }),
  ),
  devices: v.array(v.object({ path, aligned: v.boolean(), template: v.optional(name), series: v.array(series) })),
  views: v.array(v.object({ path, source: v.string(), tags: pairs, attributes: pairs })),
  /** A path is a device, or ends in `.**`. A rule without `ms` keeps points for ever. */
  ttls: v.array(v.object({ path, ms: duration })),
});

const table = v.object({
  name,
  ttlMs: duration,
  columns: v.array(
    v.object({
      name,
      type: v.union([type, v.literal('OBJECT')]),
      category: v.picklist(['TIME', 'TAG', 'ATTRIBUTE', 'FIELD']),
    }),
  ),
  /** The devices that have no rows: for each, the values of the TAG and ATTRIBUTE columns, in the columns' order. */
  idleDevices: v.array(v.array(v.nullable(v.string()))),
});

const database = v.object({ name, ttlMs: duration, partitionMs: duration, tables: v.array(table) });

export const definitionEntries = {
  serverVersion: v.string(),
  timeUnit: v.picklist(TIME_UNITS),
  tree: v.optional(tree),
  tableDatabases: v.array(database),
};

export type SeriesDefinition = v.InferOutput<typeof series>;
export type TreeDefinition = v.InferOutput<typeof tree>;
export type DeviceDefinition = TreeDefinition['devices'][number];
export type TableDefinition = v.InferOutput<typeof table>;
export type DatabaseDefinition = v.InferOutput<typeof database>;
export type Definition = v.InferOutput<v.ObjectSchema<typeof definitionEntries, undefined>>;

/** What a copy is made from: a server, or a backup of one. */
export interface Original {
  definition: Definition;
  /** Whether it is a running server, whose TTLs hide the same points as those of its copy would. */
  isLive: boolean;
  /** Whether every database is copied under its own name. Otherwise it is the tree, or one database. */
  isWhole: boolean;
  /** The values of one database of tables, or without one those of the tree. Each call reads them anew. */
  read(database?: string): Promise<SeriesInput>;
  close(): void;
}
