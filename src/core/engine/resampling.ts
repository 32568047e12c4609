// Applies a selection to a source, with the formulas and the resampling that it asks for. The connectors know neither.
import type { SelectedTable, Source } from '../connectors/source';
import type { SeriesInput } from '../export/input';
import { isResampled } from '../model/resampling';
import type { Selection, View } from '../model/selection';
import type { Task } from '../model/task';
import { isSelection } from './keys';

/**
 * The source with the selection's ticked formulas among its series, for as long as the task lasts. A formula that cannot
 * be computed is left out with a notice, or with `isStrict` is an error.
 */
export async function withFormulas(
  source: Source,
  selection: Selection,
  task: Task,
  isStrict = false,
): Promise<Source> {
  if (!selection.formulas?.length) return source;
  return (await import('./formula-requests')).addFormulas(source, selection, isStrict, task);
}

export async function selectTable(stored: Source, selection: Selection, task: Task): Promise<SelectedTable> {
  const source = await withFormulas(stored, selection, task);
  if (!isResampled(selection)) return source.select(selection, task);
  return (await import('../analysis/resample/resample')).resampledTable(source, selection, task);
}

/** For a view that is nothing but resampled series, a way to read them device by device. */
export function resampledSeriesOf(view: View, source: Source, task: Task): (() => Promise<SeriesInput>) | undefined {
  if (!isResampled(view.selection) || !isSelection(view) || !(source.store ?? source.series)) return undefined;
  return async () => (await import('../analysis/resample/resample')).resampledSeries(source, view.selection, task);
}
