// The schemas of the engine's requests: protocol.ts, selection.ts and export.ts as checks at run time.
import * as v from 'valibot';
import { CONNECTION_OPTIONS, READ_OPTIONS, WRITE_OPTIONS } from './catalog';
import type { ChartLine, NamedLine } from './chart';
import { AREA_RULES, COMPARISONS, LONGEST_SEGMENT, MAX_BINS } from './chart-tools';
import type { Condition } from './chart-tools';
import { TidescopeError } from './errors';
import type { TargetRef } from './export';
import type { WantedRow } from './grid';
import { say } from './messages/requests';
import type { Method, RequestOf } from './protocol';
import {
  assertValid,
  objectOf,
  optionalFlag,
  optionalNumber,
  optionalShift,
  optionalText,
  optionalTexts,
  optionEntries,
  wholeNumber,
} from './schema';
import type { Schema } from './schema';
import { AGGREGATES, FILLS } from './selection';
import type {
  ColumnFilter,
  ConnectionOptions,
  FlatFileOptions,
  Formula,
  Pick as SeriesPick,
  Selection,
  SourceRef,
  SqlQuery,
  View,
} from './selection';
import type { Extreme, NamedSeries } from './summary';
import { TIME_UNITS } from './time';
import type { Clock, TimeRange } from './time';
import { VECTOR_KIND } from './types';
import type { DataType } from './types';
import type { FileStamp, SourceVersion } from './version';

const connection = v.optional(objectOf<ConnectionOptions>()(optionEntries(CONNECTION_OPTIONS)));
const partitions = v.optional(v.pipe(wholeNumber, v.minValue(1)));

const dataType = v.picklist(Object.keys(VECTOR_KIND) as DataType[]);

const flat = objectOf<FlatFileOptions>()({
  ...optionEntries(READ_OPTIONS),
  headerRow: v.optional(wholeNumber),
  inSeconds: optionalFlag,
  types: v.optional(v.record(v.string(), dataType)),
});

/** A source apart from its locations. */
export const sourceOptionEntries = {
  showDeleted: optionalFlag,
  timeUnit: v.optional(v.picklist(TIME_UNITS)),
  timeZone: optionalText,
  shownZone: optionalText,
  device: optionalText,
  timeColumn: optionalText,
  deviceColumns: optionalTexts,
  flat: v.optional(flat),
  seeksTime: optionalFlag,
  onlySeries: optionalTexts,
  connection,
  revision: optionalNumber,
  version: optionalText,
};
const source = objectOf<SourceRef>()({ ...sourceOptionEntries, locations: v.array(v.string()) });

const formulas = v.array(
  objectOf<Formula>()({ name: v.string(), device: v.string(), table: optionalText, expression: v.string() }),
);

export const selectionSchema = objectOf<Selection>()({
  form: v.optional(v.picklist(['wide', 'narrow', 'rows'])),
  unfold: optionalTexts,
  allColumns: optionalFlag,
  table: optionalText,
  patterns: optionalTexts,
  picks: v.optional(v.array(objectOf<SeriesPick>()({ id: v.string(), on: v.boolean(), search: optionalText }))),
  from: optionalText,
  to: optionalText,
  partitions,
  every: optionalText,
  aggregates: v.optional(v.array(v.picklist(AGGREGATES))),
  fill: v.optional(v.picklist(FILLS)),
  formulas: v.optional(formulas),
});

const join = objectOf<NonNullable<SqlQuery['joins']>[number]>()({
  name: v.string(),
  source,
  selection: selectionSchema,
});

const sql = objectOf<SqlQuery>()({
  text: v.string(),
  ownName: optionalText,
  joins: v.optional(v.array(join)),
  spark: optionalText,
  reshape: v.optional(v.picklist(['wide', 'narrow', 'rows'])),
  confirmed: optionalFlag,
  run: optionalNumber,
});

const filter = objectOf<ColumnFilter>()({
  column: v.string(),
  operator: v.picklist(['=', '<>', '<', '<=', '>', '>=', 'contains', 'null', 'not-null', 'in', 'not-in']),
  value: optionalText,
  values: v.optional(v.array(v.nullable(v.string()))),
});

const view = objectOf<View>()({
  source,
  selection: selectionSchema,
  sql: v.optional(sql),
  summary: v.optional(v.picklist(['figures', 'quality'])),
  filters: v.optional(v.array(filter)),
  sort: v.optional(objectOf<NonNullable<View['sort']>>()({ column: v.string(), descending: v.boolean() })),
  firstRows: v.optional(v.boolean()),
});

/** A target apart from its location. */
export const targetOptionEntries = {
  ...optionEntries(WRITE_OPTIONS),
  force: optionalFlag,
  allDatabases: optionalFlag,
  dryRun: optionalFlag,
  verify: optionalFlag,
  refused: optionalText,
  table: optionalText,
  partitions,
  connection,
  spark: optionalText,
};
const target = objectOf<TargetRef>()({ ...targetOptionEntries, location: v.string() });

const stamp = objectOf<FileStamp>()({
  location: v.string(),
  sizeBytes: wholeNumber,
  modifiedMs: v.number(),
  touchedMs: optionalNumber,
  identity: optionalText,
  heldBytes: wholeNumber,
  unfinishedBytes: optionalNumber,
  mark: optionalText,
});
const version = objectOf<SourceVersion>()({
  id: v.string(),
  files: v.optional(v.array(stamp)),
  isFollowed: optionalFlag,
  continues: optionalText,
});

const range = objectOf<TimeRange>()({ from: v.bigint(), to: v.bigint() });
const series = v.array(v.string());
const lineEntries = { view, series: v.string(), shift: optionalShift };
export const chartLineSchema = objectOf<ChartLine>()(lineEntries);
export const clockSchema = objectOf<Clock>()({
  unit: v.picklist(TIME_UNITS),
  zone: v.string(),
  localZone: optionalText,
  isElapsed: optionalFlag,
});
const chartContents = {
  view,
  series,
  lines: v.optional(v.array(objectOf<NamedLine>()({ ...lineEntries, id: v.string() }))),
  clock: v.optional(clockSchema),
};
const wantedRow = objectOf<WantedRow>()({
  time: v.bigint(),
  cells: v.array(objectOf<WantedRow['cells'][number]>()({ column: v.string(), value: v.nullable(v.string()) })),
  column: v.string(),
  device: optionalText,
});
const page = { offset: wholeNumber, limit: wholeNumber };

const toolOn = (count: number) => ({
  lines: v.pipe(v.array(chartLineSchema), v.length(count)),
  clock: clockSchema,
  range,
});
const ticks = v.pipe(v.number(), v.minValue(0));
const gapTicks = v.optional(ticks);
const condition = objectOf<Condition>()({
  comparison: v.picklist(COMPARISONS),
  limit: v.string(),
  otherLimit: optionalText,
});

const REQUESTS: { [M in Method]: Schema<RequestOf<M>> } = {
  open: objectOf<RequestOf<'open'>>()({ source, whole: v.optional(v.boolean()) }),
  close: objectOf<RequestOf<'close'>>()({ source, isSuperseded: optionalFlag }),
  takeVersion: objectOf<RequestOf<'takeVersion'>>()({ source, follow: optionalFlag }),
  learnVersion: objectOf<RequestOf<'learnVersion'>>()({ version }),
  drift: objectOf<RequestOf<'drift'>>()({ source }),
  holds: objectOf<RequestOf<'holds'>>()({ source, location: v.string() }),
  children: objectOf<RequestOf<'children'>>()({
    source,
    parent: v.string(),
    search: optionalText,
    natural: optionalFlag,
    countsOf: optionalTexts,
    ...page,
  }),
  latest: objectOf<RequestOf<'latest'>>()({ source, series }),
  describe: objectOf<RequestOf<'describe'>>()({ view }),
  rows: objectOf<RequestOf<'rows'>>()({ view, start: wholeNumber, count: wholeNumber, columns: v.array(wholeNumber) }),
  count: objectOf<RequestOf<'count'>>()({ view, atLeast: optionalNumber }),
  extent: objectOf<RequestOf<'extent'>>()({ view }),
  locate: objectOf<RequestOf<'locate'>>()({ view, time: v.bigint() }),
  findRow: objectOf<RequestOf<'findRow'>>()({ view, wanted: wantedRow }),
  columnValues: objectOf<RequestOf<'columnValues'>>()({ view, column: v.string() }),
  figures: objectOf<RequestOf<'figures'>>()({
    view,
    columns: v.array(wholeNumber),
    start: wholeNumber,
    end: v.optional(wholeNumber),
  }),
  filterSeries: objectOf<RequestOf<'filterSeries'>>()({ view, filters: v.array(filter), series, spreads: v.boolean() }),
  chart: objectOf<RequestOf<'chart'>>()({
    ...chartContents,
    range: v.optional(range),
    within: v.optional(range),
    widthPx: v.number(),
  }),
  probe: objectOf<RequestOf<'probe'>>()({ ...chartContents, time: v.bigint(), within: range }),
  measure: objectOf<RequestOf<'measure'>>()({
    lines: v.array(chartLineSchema),
    clock: clockSchema,
    range,
    gapTicks,
    area: v.picklist(AREA_RULES),
  }),
  histogram: objectOf<RequestOf<'histogram'>>()({
    ...toolOn(1),
    bins: v.pipe(wholeNumber, v.minValue(1), v.maxValue(MAX_BINS)),
  }),
  scatter: objectOf<RequestOf<'scatter'>>()({ ...toolOn(2), gapTicks }),
  spectrum: objectOf<RequestOf<'spectrum'>>()({
    ...toolOn(1),
    segmentLength: v.optional(v.pipe(wholeNumber, v.maxValue(LONGEST_SEGMENT))),
  }),
  findEvents: objectOf<RequestOf<'findEvents'>>()({ ...toolOn(1), condition, leastTicks: ticks, gapTicks }),
  export: objectOf<RequestOf<'export'>>()({ view, target }),
  diff: objectOf<RequestOf<'diff'>>()({ view, other: view, tolerance: optionalNumber, ignoresOthers: optionalFlag }),
  summary: objectOf<RequestOf<'summary'>>()({ view }),
  findValue: objectOf<RequestOf<'findValue'>>()({
    view,
    series: objectOf<NamedSeries>()({
      device: v.string(),
      measurement: v.string(),
      table: optionalText,
      type: dataType,
    }),
    extreme: objectOf<Extreme>()({ text: v.string(), within: range }),
  }),
  checkFormula: objectOf<RequestOf<'checkFormula'>>()({ source, formulas, at: wholeNumber }),
  renameFormula: objectOf<RequestOf<'renameFormula'>>()({ formulas, id: v.string(), name: v.string() }),
  identify: objectOf<RequestOf<'identify'>>()({ source }),
  preview: objectOf<RequestOf<'preview'>>()({ source, isWhole: optionalFlag }),
  listFolder: objectOf<RequestOf<'listFolder'>>()({ location: v.string(), connection }),
  checkCluster: objectOf<RequestOf<'checkCluster'>>()({ location: v.string() }),
  files: objectOf<RequestOf<'files'>>()({ source }),
  layout: objectOf<RequestOf<'layout'>>()({ source, file: v.string() }),
  layoutNodes: objectOf<RequestOf<'layoutNodes'>>()({
    source,
    file: v.string(),
    parent: optionalText,
    ...page,
    damagedAt: v.optional(v.array(v.number())),
    onlyDamaged: optionalFlag,
  }),
  check: objectOf<RequestOf<'check'>>()({ source }),
  overwrites: objectOf<RequestOf<'overwrites'>>()({ source }),
};

export function assertRequest<M extends Method>(method: M, request: unknown): asserts request is RequestOf<M> {
  if (!Object.hasOwn(REQUESTS, method)) throw new TidescopeError('usage', say.unknownRequest({ method }));
  assertValid(REQUESTS[method], request, say.theRequest({ method }));
}
