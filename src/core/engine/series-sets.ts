// Opens a view as a set of series, for the requests that go through it series by series.
import { seriesOfSource, seriesOfTable } from '../analysis/open-series';
import type { OpenSeries } from '../analysis/open-series';
import { openSet } from '../analysis/series-set';
import type { SeriesSet } from '../analysis/series-set';
import type { Source } from '../connectors/source';
import { kindNamed } from '../model/kinds';
import type { Format } from '../model/kinds';
import type { View } from '../model/selection';
import type { Task } from '../model/task';
import { stemOf } from '../storage/locations';
import { isPlain, isSelection } from './keys';
import { resampledSeriesOf, withFormulas } from './resampling';
import type { Context } from './context';

export const hasGuessedTypes = ({ info }: Source): boolean =>
  Boolean((kindNamed(info.kind) as Partial<Format>).guessesTypes);

export async function openSeries(view: View, { sources, views, scope }: Context, task: Task): Promise<OpenSeries> {
  const stored = await sources.borrow(view.source, scope, task);
  const source = isSelection(view) ? await withFormulas(stored, view.selection, task) : stored;
  if (isPlain(view)) return seriesOfSource(source, view.selection, task);
  const resampled = resampledSeriesOf(view, source, task);
  if (resampled) return resampled();
  const naming = { defaultName: stemOf(source.info.title), device: view.source.device, unfold: view.selection.unfold };
  return seriesOfTable(await views.tableOf(view, scope, task), naming, task);
}

/** The set stays open until the scope ends. */
export async function openSeriesSet(view: View, context: Context, task: Task): Promise<SeriesSet> {
  const set = await openSet(await openSeries(view, context, task), task);
  // A failure to close is ignored, because no request is left to report it to.
  context.scope.push(() => void set.close().catch(() => {}));
  return set;
}
