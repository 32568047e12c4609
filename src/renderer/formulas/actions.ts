// Adds, changes and removes the formulas of a tab.
import { formulaId } from '../../core/model/formulas';
import { isPicked, setPick } from '../../core/model/picks';
import type { Formula, Selection } from '../../core/model/selection';
import { ask } from '../engine/client';
import { showTable, tabWithId, updateTab } from '../state/store';
import { savedTab } from '../state/tab';
import type { Tab } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import { withTexts } from '../workspace-file/layout';
import { toggleCharted } from '../workspace/charted';
import type { Home } from './home';

/** What the tree knows of its tab's view. */
export interface Shown {
  /** The table on screen, if the source has tables. */
  table: string | undefined;
  charted: string[];
}

function freeName(formulas: readonly Formula[]): string {
  let serial = 1;
  while (formulas.some(({ name }) => name === `formula_${serial}`)) serial++;
  return `formula_${serial}`;
}

/** Rows as saved have no column for a formula. */
function formWithFormulas({ form }: Selection, { table }: Formula): Selection['form'] {
  if (form !== 'rows') return form;
  return table === undefined ? 'wide' : 'narrow';
}

/** The new formula is ticked and charted. `series` is the id of one that its expression starts with. */
export async function addFormula({ id }: Tab, home: Home, shown: Shown, series?: string): Promise<void> {
  const { source, selection: before } = tabWithId(id)!;
  const others = before.formulas ?? [];
  const initial = { name: freeName(others), ...home, expression: '' };
  const formula = await show(import('./FormulaDialog'), { source, others, initial, isNew: true, series });
  const tab = tabWithId(id);
  if (!formula || !tab) return;
  const isInOtherTable = formula.table !== shown.table;
  const selection = {
    ...tab.selection,
    form: formWithFormulas(tab.selection, formula),
    formulas: [...others, formula],
    picks: setPick(tab.selection.picks, formulaId(formula), true),
  };
  const charted = toggleCharted(isInOtherTable ? [] : shown.charted, formulaId(formula));
  const changes = { selection, charted, chartHidden: false };
  if (isInOtherTable) showTable(tab, formula.table, changes);
  else updateTab(id, changes);
}

/** A formula that is renamed keeps its tick and its place in the chart, and those that use it follow it. */
export async function editFormula({ id, source, selection }: Tab, old: Formula): Promise<void> {
  const all = selection.formulas!;
  const others = all.filter((each) => each !== old);
  const formula = await show(import('./FormulaDialog'), { source, others, initial: old, isNew: false });
  if (!formula) return;
  const [oldId, newId] = [old, formula].map(formulaId);
  const { name } = formula;
  const renamed = name === old.name ? all : await ask('renameFormula', { formulas: all, id: oldId, name });
  const formulas = renamed.with(all.indexOf(old), formula);
  const tab = tabWithId(id);
  if (!tab) return;
  const changes = withIdReplaced(tab, oldId, newId);
  // Without a pick of its own, its tick would be that of whatever its new id falls under.
  const { picks } = changes.selection ?? tab.selection;
  const isTicked = isPicked(tab.selection.picks, oldId);
  updateTab(id, { ...changes, selection: { ...tab.selection, formulas, picks: setPick(picks, newId, isTicked) } });
}

/** The stored parts of a tab that name its own series, with another id in its place. A guest may have the same id. */
function withIdReplaced(tab: Tab, oldId: string, newId: string): Partial<Tab> {
  const { guests, ...own } = savedTab(tab);
  const naming = Object.entries(own).filter(([, part]) => JSON.stringify(part ?? null).includes(JSON.stringify(oldId)));
  const changes: Partial<Tab> = withTexts(Object.fromEntries(naming), (text) => (text === oldId ? newId : text));
  changes.chartSetup?.added?.forEach((line, at) => {
    if (line.guest !== undefined) line.series = tab.chartSetup!.added![at].series;
  });
  return changes;
}

export function removeFormula({ id, selection, charted }: Tab, formula: Formula): void {
  const removed = formulaId(formula);
  const formulas = selection.formulas!.filter((each) => each !== formula);
  const left = charted?.filter((each) => each !== removed);
  updateTab(id, {
    selection: {
      ...selection,
      formulas: formulas.length > 0 ? formulas : undefined,
      picks: selection.picks?.filter((pick) => pick.id !== removed),
    },
    // An empty list would mean that nothing is to be charted.
    charted: left?.length === 0 && charted!.length > 0 ? undefined : left,
  });
  toast('info', t('formulaRemoved', { name: formula.name }));
}
