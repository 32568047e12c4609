// Opens a view as a set of series, for the requests that go through it series by series.
import { setOfSource, setOfTable } from '../analysis/open-set';
import type { SeriesSet } from '../analysis/series-set';
import type { Source } from '../connectors/source';
import { kindNamed } from '../model/kinds';
import type { Format } from '../model/kinds';
import type { View } from '../model/selection';
import type { Task } from '../model/task';
import { stemOf } from '../storage/locations';
import { isPlain } from './keys';
import type { Context } from './context';

export const hasGuessedTypes = ({ info }: Source): boolean =>
  Boolean((kindNamed(info.kind) as Partial<Format>).guessesTypes);

/** The set stays open until the scope ends. */
export async function openSeriesSet(view: View, { sources, views, scope }: Context, task: Task): Promise<SeriesSet> {
  const source = await sources.borrow(view.source, scope, task);
  const naming = { defaultName: stemOf(source.info.title), device: view.source.device, unfold: view.selection.unfold };
  const set = await (isPlain(view)
    ? setOfSource(source, view.selection, task)
    : setOfTable(await views.tableOf(view, scope, task), naming, task));
  // A failure to close is ignored, because no request is left to report it to.
  scope.push(() => void set.close().catch(() => {}));
  return set;
}
