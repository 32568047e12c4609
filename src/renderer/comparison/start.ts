// Turns the user's choices into a request to compare, and shows its panel.
import type { SourceInfo } from '../../core/model/protocol';
import { hasAllSeries, storedSelection } from '../analysis/scope';
import { withFormulasOf } from '../formulas/compared';
import { linkOf } from '../state/link';
import type { ComparisonChoices } from '../state/link';
import { tabWithId, updateTab } from '../state/store';
import { isDatabase } from '../state/tab';
import type { Tab } from '../state/tab';

let nextRun = 0;

/** Files on the other side are read whole, whatever their tab has ticked. Of a server, only what is ticked is fetched. */
export function startComparison(tab: Tab, source: SourceInfo, choices: ComparisonChoices): void {
  const { otherTabId, tolerance, isNarrow } = choices;
  const otherTab = otherTabId === undefined ? undefined : tabWithId(otherTabId);
  const selection = isNarrow ? storedSelection(tab.selection, source.remote) : { formulas: tab.selection.formulas };
  const chosen = otherTab ?? choices.other;
  const ofOther = isDatabase(chosen.source) ? storedSelection(chosen.selection, true) : {};
  const other = {
    // A file may have changed since an engine last had it open.
    source: otherTab?.source ?? { ...chosen.source, version: undefined, revision: Date.now() },
    selection: withFormulasOf({ source: tab.source, selection }, chosen, {
      ...ofOther,
      from: selection.from,
      to: selection.to,
    }),
  };
  const request = {
    view: { source: tab.source, selection },
    other,
    tolerance,
    ignoresOthers: !hasAllSeries(selection),
  };
  linkOf(tab).setState({ comparison: { run: nextRun++, choices, request } });
  updateTab(tab.id, { panel: 'comparison' });
}
