// An export on Spark. The workers write a folder of TsFiles, or to IoTDB; for one file, the rows come back here.
import { randomUUID } from 'node:crypto';
import { isIotdb } from '../model/address';
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetRef } from '../model/export';
import type { View } from '../model/selection';
import type { Task } from '../model/task';
import { APPEND } from './client/messages';
import type { SparkSession } from './client/session';
import { MAIN_TABLE } from '../sql/query';
import { findFiles } from '../storage/find-files';
import { extensionOf } from '../storage/locations';
import { openStorage } from '../storage/open-storage';
import type { ExportInput } from '../export/input';
import { runExport } from '../export/run-export';
import type { SecretLookup } from '../connectors/source';
import type { PartSummary, SparkTask } from './contract';
import {
  absolute,
  createView,
  createViews,
  EVERY_ROW,
  FORMAT,
  mayChangeData,
  noteOf,
  openSession,
  queryOnSpark,
  readOf,
} from './query';

function hasParts({ location, partitions = 1 }: TargetRef): boolean {
  const extension = extensionOf(location);
  const isFolder = !/[a-z]/.test(extension) || /[/\\]$/.test(location) || (extension === 'tsfile' && partitions > 1);
  return isFolder || isIotdb(location);
}

const locationsOf = ({ source, sql }: View): string[] =>
  [source, ...(sql?.joins ?? []).map((join) => join.source)].flatMap(({ locations }) => locations);

function total(parts: PartSummary[], target: TargetRef): ExportSummary {
  const sum = (key: 'rows' | 'points' | 'duplicates' | 'bytes'): number =>
    parts.reduce((count, part) => count + (part[key] ?? 0), 0);
  const counts = { rows: sum('rows'), points: sum('points'), duplicates: sum('duplicates') };
  return isIotdb(target.location)
    ? { format: 'iotdb', ...counts }
    : { format: 'tsfile', ...counts, files: parts.length, bytes: sum('bytes') };
}

/** `query` is Spark's SQL; without it each task converts its own part of the source. */
async function writeThere(
  session: SparkSession,
  view: View,
  query: string | undefined,
  request: SparkTask,
  target: TargetRef,
  task: Task,
): Promise<ExportSummary> {
  const { source, selection } = view;
  const copies = query === undefined;
  const planned = copies
    ? await createView(session, MAIN_TABLE, source, { ...request, selection, copies }, task)
    : (await createViews(session, view, query, request, task)).at(0);
  const app: SparkTask = {
    copies,
    source: { device: source.device, timeZone: planned?.clock.zone },
    selection: { unfold: selection.unfold },
    target: { ...request.target, table: planned?.newTable ?? target.table },
    tableNote: planned && { unit: planned.clock.unit, name: planned.name },
    mode: target.force ? 'overwrite' : 'create',
    sources: locationsOf(view).map(absolute),
    receipt: randomUUID(),
  };
  const options = { path: absolute(target.location), app: JSON.stringify(app) };
  const input = { sql: { text: query ?? EVERY_ROW } };
  await session.run({ command: { write: { input, format: FORMAT, mode: APPEND, options } } }, query);
  const parts = noteOf<PartSummary[]>(await session.columns(readOf({ takeReceipt: app.receipt })));
  for (const { notices } of parts) for (const notice of notices) task.notify(notice);
  return total(parts, target);
}

/** Those of the source's files that the target could be. Where this machine cannot see them, it cannot harm them. */
async function filesAtRisk(view: View, target: TargetRef, task: Task): Promise<string[]> {
  const isRemote = (location: string): boolean => location.includes('://');
  const files: string[] = [];
  for (const location of locationsOf(view)) {
    if (isRemote(location) !== isRemote(target.location)) continue;
    const storage = await openStorage(location, view.source.connection).catch(() => undefined);
    const found = (await (storage && findFiles(storage, [location], task).catch(() => []))) ?? [];
    for (const file of found) files.push(await storage!.canonical(file.location));
    await storage?.close();
  }
  return files;
}

export async function exportOnSpark(
  view: View,
  target: TargetRef & { spark: string },
  secrets: SecretLookup,
  task: Task,
): Promise<ExportSummary> {
  const { location, spark, force, partitions = view.selection.partitions, ...options } = target;
  // A statement that was written for IoTDB still goes to IoTDB.
  const serverSql = view.sql && !view.sql.spark && isIotdb(view.source.locations[0]) ? view.sql : undefined;
  const selection = { ...view.selection, partitions, ...(serverSql && { form: serverSql.reshape }) };
  const query = serverSql ? EVERY_ROW : view.sql?.text;
  const request: SparkTask = { target: options, convertsTo: location, sql: serverSql?.text };
  if (query !== undefined && mayChangeData(query))
    throw new TidescopeError('usage', 'Only a query can be exported on Spark, not a statement that may change data.');
  if (hasParts(target)) {
    const session = await openSession(spark, view.source, secrets, task);
    return writeThere(session, { ...view, selection }, query, request, target, task).finally(session.close);
  }

  const sql = { ...view.sql, text: query ?? EVERY_ROW, spark };
  const start = (): ReturnType<typeof queryOnSpark> =>
    queryOnSpark({ ...view, selection, sql }, secrets, task, request);
  // Only the cluster can tell whether a table's name is a new one.
  const started = selection.table === undefined ? [] : [await start()];
  const here = { ...target, table: started[0]?.newTable ?? target.table };
  const input: ExportInput = {
    table: async () => started.pop() ?? start(),
    sourceFiles: await filesAtRisk(view, target, task),
    device: view.source.device,
    unfold: selection.unfold,
    secrets,
  };
  return runExport(input, here, task);
}
