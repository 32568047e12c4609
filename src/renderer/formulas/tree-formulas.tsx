// The rows that a tab's formulas have at the top of its tree, and what can be done there.
import type { ReactNode } from 'react';
import { formulaId, pathOfId } from '../../core/model/formulas';
import { ROOT_ID, searchMatcher } from '../../core/model/picks';
import type { Page, TreeNode } from '../../core/model/protocol';
import type { Formula } from '../../core/model/selection';
import type { Tab } from '../state/tab';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import type { MenuItem } from '../ui/overlays';
import { addFormula, editFormula, removeFormula } from './actions';
import { FormulaFacts } from './FormulaFacts';
import { findFirstHome, homeOf } from './home';

const reportFailure = (work: Promise<void>): void => void work.catch(reportError);

export class TreeFormulas {
  private readonly all: Formula[];

  constructor(
    private readonly tab: Tab,
    /** The table on screen, if the source has tables. */
    private readonly table: string | undefined,
    /** Absent where the tree has the columns of plain tables, and no series. */
    private readonly charted: string[] | undefined,
  ) {
    this.all = tab.selection.formulas ?? [];
  }

  /** Changes when the rows do. */
  get key(): string {
    return JSON.stringify(this.all.map(formulaId));
  }

  private formulaOf({ id }: TreeNode): Formula | undefined {
    return this.all.find((formula) => formulaId(formula) === id);
  }

  private nodes(search: string | undefined): TreeNode[] {
    const nodes = this.all.map((formula): TreeNode => {
      const { name, table } = formula;
      const id = formulaId(formula);
      return { id, label: search ? pathOfId(id, table) : name, kind: 'series', table };
    });
    const matches = search ? searchMatcher(search) : () => true;
    return [...new Map(nodes.map((node) => [node.id, node])).values()].filter(({ id }) => matches(id));
  }

  /** A page of the tree, given how to load one of the stored nodes. */
  async page(
    { parent, search, offset }: { parent: string; search: string | undefined; offset: number },
    loadStored: (offset: number) => Promise<Page<TreeNode>>,
  ): Promise<Page<TreeNode>> {
    const own = parent === ROOT_ID ? this.nodes(search) : [];
    const page = await loadStored(Math.max(0, offset - own.length));
    const total = page.total === undefined ? undefined : page.total + own.length;
    return { ...page, total, items: [...own.slice(offset), ...page.items] };
  }

  factsOf(node: TreeNode): ReactNode {
    const formula = this.formulaOf(node);
    return formula && <FormulaFacts tab={this.tab} formula={formula} />;
  }

  tooltipOf(node: TreeNode): string | undefined {
    const formula = this.formulaOf(node);
    return formula && `${pathOfId(node.id, formula.table)} = ${formula.expression}`;
  }

  /** Starts from a node, or else from the device of the first series that is charted. */
  readonly add = (node?: TreeNode): void => reportFailure(this.chooseHomeAndAdd(node));

  private async chooseHomeAndAdd(node: TreeNode | undefined): Promise<void> {
    const { tab, table, charted } = this;
    const start = node ?? (charted?.length ? { id: charted[0], table } : undefined);
    const home = charted && (start ? homeOf(start) : await findFirstHome(tab.source, table));
    if (!home) toast('warning', t('formulaNeedsSeries'));
    else await addFormula(tab, home, { table, charted }, node?.kind === 'series' ? node.id : undefined);
  }

  menuItems(node: TreeNode): MenuItem[] {
    if (!this.charted || (node.kind !== 'series' && node.kind !== 'device')) return [];
    const formula = this.formulaOf(node);
    const own = formula && [
      { label: t('editFormula'), hint: 'Enter', run: () => reportFailure(editFormula(this.tab, formula)) },
      { label: t('removeFormula'), hint: 'Delete', run: () => removeFormula(this.tab, formula) },
    ];
    return ['separator', ...(own ?? []), { label: t('newFormula'), run: () => this.add(node) }];
  }

  /** Returns whether the key did something. */
  handleKey(node: TreeNode, key: string): boolean {
    const formula = this.formulaOf(node);
    if (formula && (key === 'Enter' || key === 'F2')) reportFailure(editFormula(this.tab, formula));
    else if (formula && key === 'Delete') removeFormula(this.tab, formula);
    else return false;
    return true;
  }
}
