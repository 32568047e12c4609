// An export on Spark. The workers write a folder of TsFiles, or to a server; for one file, the rows come back here.
import { randomUUID } from 'node:crypto';
import { FOLDER_FORMAT } from '../model/catalog';
import { TidescopeError } from '../model/errors';
import type { ExportSummary, TargetRef } from '../model/export';
import { folderFormat, hasOwnSql, targetServerAt, writtenFormatAt } from '../model/kinds';
import type { TargetKind } from '../model/kinds';
import { planMessages } from '../model/messages/plan';
import { say } from '../model/messages/spark';
import type { SourceRef, View } from '../model/selection';
import type { Task } from '../model/task';
import { APPEND } from './client/messages';
import type { SparkSession } from './client/session';
import { MAIN_TABLE } from '../sql/query';
import { absoluteLocation, looksLikeFolder } from '../storage/locations';
import type { ExportInput } from '../export/input';
import { runExport } from '../export/run-export';
import type { SecretLookup } from '../model/secrets';
import { fromNodeNotice } from './contract';
import type { PartSummary, PlanNote, SparkTask } from './contract';
import { filesAtRisk } from './guard';
import {
  createView,
  createViews,
  EVERY_ROW,
  FORMAT,
  mayChangeData,
  noteOf,
  openSession,
  queryOnSpark,
  quoteTableNames,
  readRelation,
} from './query';

/** Whether the workers can write it, each its own part. */
function hasParts({ location, partitions = 1 }: TargetRef): boolean {
  const isDivided = writtenFormatAt(location) === folderFormat && partitions > 1;
  return looksLikeFolder(location) || isDivided || targetServerAt(location) !== undefined;
}

const sourcesOf = ({ source, sql }: View): SourceRef[] => [source, ...(sql?.joins ?? []).map((join) => join.source)];

function addSummaries(parts: PartSummary[], target: TargetRef): ExportSummary {
  const sum = (key: 'rows' | 'points' | 'duplicates' | 'bytes'): number =>
    parts.reduce((count, part) => count + (part[key] ?? 0), 0);
  // The parts hold different times, so their rows add up.
  const rows = parts.every((part) => part.rows !== undefined) ? sum('rows') : undefined;
  const counts = { rows, points: sum('points'), duplicates: sum('duplicates') };
  const server = targetServerAt(target.location);
  if (server) return { format: server.kind as TargetKind, ...counts };
  return { format: FOLDER_FORMAT, ...counts, files: parts.length, bytes: sum('bytes') };
}

/** An older command on the cluster would keep the last of repeated values, whatever it was asked to do. */
function requireRepeatRule({ onRepeat = 'last' }: TargetRef, planned: PlanNote | undefined): void {
  if (onRepeat === 'last' || !planned || planned.writeOptions?.includes('onRepeat')) return;
  throw new TidescopeError('unsupported', say.tooOldForRepeats());
}

/** `query` is Spark's SQL; without it each task converts its own part of the source. */
async function writeOnWorkers(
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
  requireRepeatRule(target, planned);
  const app: SparkTask = {
    copies,
    source: { device: source.device, timeZone: planned?.clock.zone },
    selection: { unfold: selection.unfold },
    target: { ...request.target, table: planned?.newTable ?? target.table },
    tableNote: planned && { unit: planned.clock.unit, name: planned.name },
    mode: target.force ? 'overwrite' : 'create',
    sources: sourcesOf(view).flatMap(({ locations }) => locations.map(absoluteLocation)),
    sourceConnection: source.connection ?? {},
    receipt: randomUUID(),
  };
  const options = { path: absoluteLocation(target.location), app: JSON.stringify(app) };
  const input = { sql: { text: quoteTableNames(query ?? EVERY_ROW, planned?.tables ?? []) } };
  await session.run({ command: { write: { input, format: FORMAT, mode: APPEND, options } } }, query && input.sql.text);
  const parts = noteOf<PartSummary[]>(await session.columns(readRelation({ takeReceipt: app.receipt })));
  for (const { notices } of parts) for (const notice of notices) task.notify(fromNodeNotice(notice));
  return addSummaries(parts, target);
}

export async function exportOnSpark(
  view: View,
  target: TargetRef & { spark: string },
  secrets: SecretLookup,
  task: Task,
): Promise<ExportSummary> {
  if (target.dryRun || target.refused !== undefined) throw new TidescopeError('usage', planMessages.notOnCluster());
  const { location, spark, force, partitions = view.selection.partitions, ...options } = target;
  // A statement that was written in a server's own SQL still goes to that server.
  const serverSql = view.sql && !view.sql.spark && hasOwnSql(view.source.locations[0]) ? view.sql : undefined;
  const selection = { ...view.selection, partitions, ...(serverSql && { form: serverSql.reshape }) };
  const query = serverSql ? EVERY_ROW : view.sql?.text;
  const request: SparkTask = { target: options, convertsTo: location, sql: serverSql?.text };
  if (query !== undefined && mayChangeData(query)) throw new TidescopeError('usage', say.onlyQueries());
  if (hasParts(target)) {
    const session = await openSession(spark, view.source, secrets, task);
    return writeOnWorkers(session, { ...view, selection }, query, request, target, task).finally(session.close);
  }

  const sourceFiles = await filesAtRisk(sourcesOf(view), target, task);
  const sql = { ...view.sql, text: query ?? EVERY_ROW, spark };
  const start = (): ReturnType<typeof queryOnSpark> =>
    queryOnSpark({ ...view, selection, sql }, secrets, task, request);
  // The query starts early when a table is named, because only the cluster knows whether the source has that table or
  // it is a new one.
  const started = selection.table === undefined ? [] : [await start()];
  const here = { ...target, table: started[0]?.newTable ?? target.table };
  const input: ExportInput = {
    table: async () => started.pop() ?? start(),
    sourceFiles,
    device: view.source.device,
    unfold: selection.unfold,
    secrets,
  };
  return runExport(input, here, task);
}
