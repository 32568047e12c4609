// Applies a selection to a source, with the resampling that it asks for. The connectors know nothing of that.
import type { SelectedTable, Source } from '../connectors/source';
import type { SeriesInput } from '../export/input';
import { isResampled } from '../model/resampling';
import type { Selection, View } from '../model/selection';
import type { Task } from '../model/task';
import { isSelection } from './keys';

export async function selectTable(source: Source, selection: Selection, task: Task): Promise<SelectedTable> {
  if (!isResampled(selection)) return source.select(selection, task);
  return (await import('../analysis/resample/resample')).resampledTable(source, selection, task);
}

/** For a view that is nothing but resampled series, a way to read them device by device. */
export function resampledSeriesOf(view: View, source: Source, task: Task): (() => Promise<SeriesInput>) | undefined {
  if (!isResampled(view.selection) || !isSelection(view) || !(source.store ?? source.series)) return undefined;
  return async () => (await import('../analysis/resample/resample')).resampledSeries(source, view.selection, task);
}
