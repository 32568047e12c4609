// Carries out the request to export a view: on a cluster, or here, with every source that it reads held open.
import { exportOnCluster, runsOnCluster } from '../cluster';
import { requireRows } from '../connectors/source';
import type { Source } from '../connectors/source';
import { isCancellation } from '../model/errors';
import { requireVerifiable, requireWholeCopy } from '../model/export';
import type { ExportSummary } from '../model/export';
import { readsFormulas, viewWithoutFormulas } from '../model/formulas';
import { hasOwnSql } from '../model/kinds';
import { diffMessages } from '../model/messages/diff';
import { engineMessages } from '../model/messages/engine';
import { formulaMessages } from '../model/messages/formulas';
import { resampleMessages } from '../model/messages/resample';
import type { RequestOf } from '../model/protocol';
import { readsResampled } from '../model/resampling';
import type { SourceRef } from '../model/selection';
import type { Table } from '../model/table';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import type { Context } from './context';
import { isRefined } from './keys';
import { withFormulas } from './resampling';

async function writeTarget(
  { view: asked, target }: RequestOf<'export'>,
  { sources, views, scope }: Context,
  task: Task,
): Promise<ExportSummary> {
  const { secrets } = sources;
  let view = asked;
  if (target.allDatabases) requireWholeCopy(view, target);
  const isReworked =
    isRefined(view) ||
    view.summary ||
    (view.sql?.reshape && (runsOnCluster(view.sql) || !hasOwnSql(view.source.locations[0])));
  if (runsOnCluster(target)) {
    if (!isReworked && !readsResampled(view) && !readsFormulas(view)) {
      await sources.requireCurrent(view, task);
      return exportOnCluster(viewWithoutFormulas(view), target, secrets, task);
    }
    const otherReason = readsFormulas(view) ? formulaMessages.doneHere() : engineMessages.exportedHere();
    const message = readsResampled(view) ? resampleMessages.doneHere() : otherReason;
    task.notify(createNotice('info', 'general', message));
  }
  const { exportView } = await import('./export-view');
  const held = await sources.hold(view.source, scope, task);
  const isServersAnswer = view.sql && held.source.query && !runsOnCluster(view.sql);
  const source = isServersAnswer ? held.source : await withFormulas(held.source, view.selection, task, true);
  if (source.prepareExport && !view.sql) view = { ...view, selection: await source.prepareExport(view, target, task) };
  // The file is read through first, because how the query's result is stored depends on which columns name devices.
  if (view.selection.form === 'rows' && view.sql) await requireRows(source).settle(task);
  else if (view.selection.form === 'rows') requireRows(source);
  // A tab that no longer opens has no files to protect; if the query names it, the query will fail.
  const joined = await Promise.all(
    (view.sql?.joins ?? []).map((join) => sources.hold(join.source, scope, { ...task, notify() {} }).catch(() => [])),
  );
  const table = (): Promise<Table> => views.tableOf(view, scope, task);
  const confirmSource = async (): Promise<void> => {
    for (const each of [held, ...joined.flat()]) await each.confirm();
  };
  const others = joined.flat().map((each) => each.source);
  const borrow = (ref: SourceRef): Promise<Source> => sources.borrow(ref, scope, task);
  return exportView({ view, source, joined: others, table, borrow, confirmSource, secrets }, target, task);
}

export async function exportRequested(
  request: RequestOf<'export'>,
  context: Context,
  task: Task,
): Promise<ExportSummary> {
  const { view, target } = request;
  if (!target.verify) return writeTarget(request, context, task);
  requireVerifiable(target);
  // A query runs once and its result is kept, since a second run may give other rows or change data again.
  if (view.selection.form === 'rows')
    await (await context.sources.borrow(view.source, context.scope, task)).rows?.settle(task);
  if (view.sql) await context.views.borrow(view, context.scope, task);
  const summary = await writeTarget(request, context, task);
  const { verifyExport } = await import('./verify-export');
  try {
    return { ...summary, verification: await verifyExport(view, target, context, task) };
  } catch (error) {
    // An export that is stopped leaves no file, so the user is told that this one has.
    if (isCancellation(error))
      task.notify(createNotice('warning', 'general', diffMessages.notVerified({ location: target.location })));
    throw error;
  }
}
