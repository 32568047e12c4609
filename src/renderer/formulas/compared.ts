// Gives the other side of a comparison its formulas.
import { formulaId, tickedFormulas } from '../../core/model/formulas';
import { setPick } from '../../core/model/picks';
import type { Formula, Selection } from '../../core/model/selection';
import { isFlatFile } from '../sources/open';
import type { Tab } from '../state/tab';
import { withLayout } from '../workspace-file/layout';

type Side = Pick<Tab, 'source' | 'selection'>;

/**
 * What to read of the other side: `selection`, and the formulas that either side has ticked, computed from its own
 * series. Where both have a formula of one name, each keeps its own.
 */
export function withFormulasOf(first: Side, other: Side, selection: Selection): Selection {
  const carried = withLayout(other.source, first, isFlatFile(first.source) && isFlatFile(other.source)).selection;
  const byId = (formulas: Formula[] = []): [string, Formula][] => formulas.map((each) => [formulaId(each), each]);
  const all = new Map([...byId(carried.formulas), ...byId(other.selection.formulas)]);
  if (all.size === 0) return selection;
  const ticked = new Map([carried, other.selection].flatMap((each) => byId(tickedFormulas(each))));
  const picks = [...all.keys()].reduce((before, id) => setPick(before, id, ticked.has(id)), selection.picks ?? []);
  return { ...selection, formulas: [...all.values()], picks };
}
