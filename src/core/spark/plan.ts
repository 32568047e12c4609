// Divides a source into the parts of a Spark job. This runs on the cluster's driver.
import { splitTime, tableExtent, treeExtent } from '../connectors/iotdb/client/bounds';
import { anyDepth } from '../connectors/iotdb/client/names';
import { Server } from '../connectors/iotdb/client/server';
import { readStatement } from '../connectors/iotdb/client/statement';
import { TidescopeError } from '../model/errors';
import type { Selection, SourceRef } from '../model/selection';
import type { Partition } from '../model/table';
import type { Notice, Task } from '../model/task';
import { intersect, MAX_TIME, MIN_TIME } from '../model/time';
import type { TimeRange } from '../model/time';
import type { Field } from '../model/types';
import { estimatePoints, splitByTime } from '../table/partitions';
import type { SeriesView } from '../table/scan';
import { selectedRange, selectEverywhere } from '../table/select';
import { tsFilesOf } from '../engine/engine';
import type { Engine } from '../engine/engine';
import { namesNewTable } from '../export/new-table';
import type { SecretLookup, SelectedTable, Source } from '../connectors/source';
import type { Part, SparkPlan, SparkTask } from './contract';
import { filesChooser } from './files';
import { neededColumns, withRows } from './rows';

/** Some seconds of decoding, beside which the start of a task's process is small. */
const POINTS_PER_PART = 25_000_000;
const MAX_PARTS = 4096;
/** Each part is a connection, and one server does all their work. */
const IOTDB_PARTS = 8;
const DOLPHINDB_PARTS = 256;

interface Planning {
  ref: SourceRef;
  source: Source;
  selection: Selection;
  request: SparkTask;
  secrets: SecretLookup;
  task: Task;
}

const partOf = ({ range: { from, to }, devices }: Partition): Part => ({
  from: from > MIN_TIME ? String(from) : undefined,
  to: to < MAX_TIME ? String(to) : undefined,
  devices,
});

function neededRange({ source, selection, request: { needs = {} } }: Planning, fields: readonly Field[]): TimeRange {
  const range = selectedRange(selection, source.info.clock);
  const named = fields.filter(({ name }) => name.toLowerCase() === 'time');
  if (named.length !== 1 || named[0].role !== 'time' || named[0].unit) return range;
  return intersect(range, { from: BigInt(needs.from ?? MIN_TIME), to: BigInt(needs.to ?? MAX_TIME) });
}

async function fileParts(planning: Planning, table: SelectedTable | undefined): Promise<Part[]> {
  const { ref, source, selection, task } = planning;
  const store = await tsFilesOf(source, task);
  const range = neededRange(planning, table?.fields ?? []);
  if (range.from > range.to) return [];
  const groups = selectEverywhere(store.catalog, selection, task).filter(
    (group) => !table || group.table?.name === table.name,
  );
  const devices = groups.flatMap((group) => group.devices);
  const view: SeriesView = { store, range, layout: { form: 'narrow', devices, columns: [] } };
  const count = selection.partitions ?? Math.min(MAX_PARTS, Math.ceil(estimatePoints(view) / POINTS_PER_PART) || 1);
  const filesFor = filesChooser(store, {
    selection,
    showDeleted: ref.showDeleted,
    columns: table?.fields.map(({ name }) => name) ?? [],
    tables: groups.map((group) => group.table?.name),
  });
  return (await splitByTime(view, count, task))
    .map((partition) => ({ ...partOf(partition), files: filesFor(partition.range) }))
    .filter(({ files }) => files?.length !== 0);
}

/** A statement whose time ranges do not add up to the whole, such as an aggregate, is one part. */
async function statementParts(planning: Planning, sql: string, fields: readonly Field[]): Promise<Part[]> {
  const { ref, source, selection, secrets, task } = planning;
  const { clock, models } = source.info;
  const { select } = readStatement(sql, models.includes('table'));
  if (!select || select.obstacle) return [partOf({ range: selectedRange(selection, clock) })];
  const range = neededRange(planning, fields);
  if (range.from > range.to) return [];
  const server = await Server.connect(ref.locations[0], { ...ref.connection, zone: clock.zone, secrets }, task);
  const ranges = await splitTime(server, range, selection.partitions ?? IOTDB_PARTS, () =>
    server.database
      ? tableExtent(server, select.from, task)
      : treeExtent(server, [anyDepth(server)], select.from, task),
  ).finally(() => server.close());
  return (select.descending ? ranges.reverse() : ranges).map((part) => partOf({ range: part }));
}

async function partsOf(planning: Planning, table: SelectedTable): Promise<Part[]> {
  const { source, selection, request, task } = planning;
  const { kind } = source.info;
  if (request.sql !== undefined) return statementParts(planning, request.sql, table.fields);
  if (kind === 'tsfile') return fileParts(planning, table);
  if (kind === 'dolphindb') return (await table.partitions!(selection.partitions ?? DOLPHINDB_PARTS, task)).map(partOf);
  const range = neededRange(planning, table.fields);
  if (range.from > range.to) return [];
  // Every part of a flat file would have to read all of it.
  if (kind !== 'iotdb') return [partOf({ range })];
  const bounded = await source.select({ ...selection, ...partOf({ range }) }, task);
  return (await bounded.partitions!(selection.partitions ?? IOTDB_PARTS, task)).map(partOf);
}

/** Spark may run a task twice, so the statement of a source may only read. */
function requireReading(sql: string, { source }: Planning): void {
  if (source.info.kind !== 'iotdb')
    throw new TidescopeError('usage', 'The option sql is a query for IoTDB; over other sources, use Spark SQL.');
  if (readStatement(sql, source.info.models.includes('table')).changesData)
    throw new TidescopeError('usage', 'The option sql takes a query, not a statement that may change data.');
}

/** Whatever was guessed or left to a default is pinned, so that no task decides it again from its own files. */
function settled(planning: Planning, table: SelectedTable | undefined, parts: Part[]): SparkPlan {
  const { ref, source, selection, request } = planning;
  const { locations, ...options } = ref;
  const { kind, tables } = source.info;
  const { clock } = table ?? source.info;
  const { from, to, partitions, ...kept } = selection;
  const layout =
    kind === 'tsfile' && table && !request.copies ? { form: table.form, table: table.name, allColumns: false } : {};
  const all = request.copies ? [] : table!.fields;
  const fields = neededColumns(all, request.needs).map((at) => all[at]);
  const notices = fields
    .filter(({ unit }) => unit === 'ns')
    .map(({ name }): Notice => {
      const message = `Spark's timestamps end at the microsecond, so ${name} loses its last three digits.`;
      return { level: 'warning', kind: 'precision', message };
    });
  return {
    note: { clock, name: table?.name, tables, notices },
    fields,
    parts,
    task: {
      source: { ...options, timeUnit: clock.unit, timeZone: clock.zone },
      selection: { ...kept, ...layout },
      target: request.target,
      sql: request.sql,
      needs: request.needs,
    },
  };
}

export function planJob(
  engine: Engine,
  ref: SourceRef,
  request: SparkTask,
  secrets: SecretLookup,
  task: Task,
): Promise<SparkPlan> {
  return engine.withSource(ref, task, async (source) => {
    const { selection: asked = {}, target, convertsTo: location, sql, copies } = request;
    const isNew = location !== undefined && namesNewTable(source.info, asked.table, { ...target, location });
    const selection = isNew ? { ...asked, table: undefined } : asked;
    const planning = { ref, source, selection, request, secrets, task };
    if (sql !== undefined) requireReading(sql, planning);
    const plan =
      copies && source.info.kind === 'tsfile'
        ? settled(planning, undefined, await fileParts(planning, undefined))
        : await withRows(
            engine,
            ref,
            { selection: { ...selection, partitions: undefined }, sql },
            task,
            async (table) => settled(planning, table, await partsOf(planning, table)),
          );
    if (isNew) [plan.note.newTable, plan.task.target] = [asked.table, { ...target, table: asked.table }];
    plan.task.origin = (await source.files())[0];
    return plan;
  });
}
