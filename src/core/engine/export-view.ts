// Offers a view to an export in each of the ways that it can be read.
import type { ExportSummary, TargetRef } from '../model/export';
import type { View } from '../model/selection';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import type { ExportInput, SeriesInput } from '../export/input';
import { runExport } from '../export/run-export';
import { seriesRows } from '../export/series-rows';
import type { SecretLookup, Source } from '../connectors/source';

export interface OpenView {
  view: View;
  source: Source;
  /** The other sources that its SQL may read. */
  joined: Source[];
  table(): Promise<Table>;
  confirmSource?(): Promise<void>;
  secrets: SecretLookup;
}

export async function exportView(
  { view, source, joined, table, confirmSource, secrets }: OpenView,
  target: TargetRef,
  task: Task,
): Promise<ExportSummary> {
  const { selection } = view;
  const isPlain = !view.sql && !view.filters?.length;
  const isWhole =
    isPlain && !selection.patterns?.length && !selection.picks?.length && !selection.from && !selection.to;
  const { store, rows } = source;
  const series = async (): Promise<SeriesInput> =>
    source.series?.(selection, task) ?? seriesRows(await store!.call(source, task), selection, source.info.clock, task);
  const input: ExportInput = {
    table,
    series: isPlain && (store || source.series) ? series : undefined,
    wholeRows: isWhole ? rows?.whole : undefined,
    sourceFiles: (await Promise.all([source, ...joined].map((each) => each.files()))).flat(),
    device: view.source.device,
    unfold: selection.unfold,
    confirmSource,
    secrets,
  };
  return runExport(input, target, task);
}
