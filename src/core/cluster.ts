// SQL and exports can run on a cluster instead of in the engine. This is all that the engine knows of that.
import type { SelectedTable } from './connectors/source';
import type { ExportSummary, TargetRef } from './model/export';
import type { SecretLookup } from './model/secrets';
import type { SqlQuery, View } from './model/selection';
import type { Task } from './model/task';

export const runsOnCluster = (work: SqlQuery | TargetRef | undefined): boolean => Boolean(work?.spark);

export async function checkCluster(location: string, secrets: SecretLookup, task: Task): Promise<void> {
  const { checkSpark } = await import('./spark/check');
  return checkSpark(location, secrets, task);
}

export async function queryOnCluster(view: View, secrets: SecretLookup, task: Task): Promise<SelectedTable> {
  const { queryOnSpark } = await import('./spark/query');
  return queryOnSpark(view, secrets, task);
}

export async function exportOnCluster(
  view: View,
  target: TargetRef,
  secrets: SecretLookup,
  task: Task,
): Promise<ExportSummary> {
  const { exportOnSpark } = await import('./spark/export');
  return exportOnSpark(view, { ...target, spark: target.spark! }, secrets, task);
}
