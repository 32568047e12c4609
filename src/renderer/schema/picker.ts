// What the schema tree can do to its tab: tick series, and chart them.
import { pickState, ROOT_ID, setPick } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Pick } from '../../core/model/selection';
import { ask } from '../engine/client';
import { showTable, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { toggleCharted } from '../workspace/charted';

const MAX_TICKED_MATCHES = 2000;

export class Picker {
  constructor(
    private readonly tab: Tab,
    /** The table on screen, if the source has tables. */
    private readonly table: string | undefined,
    /** Absent where series are not charted from the tree. */
    private readonly charted: string[] | undefined,
  ) {}

  private get picks(): Pick[] | undefined {
    return this.tab.selection.picks;
  }

  stateOf(node: TreeNode): boolean | 'mixed' {
    return pickState(this.picks, node.id);
  }

  isInOtherTable(node: TreeNode): boolean {
    return node.table !== undefined && node.table !== this.table;
  }

  canChart(node: TreeNode): boolean {
    return node.kind === 'series' && this.charted !== undefined;
  }

  /** -1 for a node that is not charted. */
  placeInChart(node: TreeNode): number {
    return this.charted?.indexOf(node.id) ?? -1;
  }

  toggleTick(node: TreeNode): void {
    this.changeTab(node, setPick(this.picks, node.id, this.stateOf(node) !== true));
  }

  showOnly(node: TreeNode): void {
    this.changeTab(node, setPick([{ id: ROOT_ID, on: false }], node.id, true));
  }

  toggleChart(node: TreeNode): void {
    const others = this.isInOtherTable(node) ? [] : (this.charted ?? []);
    this.changeTab(node, setPick(this.picks, node.id, true), toggleCharted(others, node.id));
  }

  chartOnly(node: TreeNode): void {
    this.changeTab(node, setPick(this.picks, node.id, true), [node.id]);
  }

  /** Ticks or unticks every series, or those that match `search`. */
  async tickAll(on: boolean, search: string | undefined): Promise<void> {
    if (!search) return this.changeTab(undefined, setPick(this.picks, ROOT_ID, on));
    const request = { source: this.tab.source, parent: ROOT_ID, search, offset: 0, limit: MAX_TICKED_MATCHES };
    const { items, more } = await ask('children', request);
    if (more) return toast('warning', t('tooManyMatches', { n: MAX_TICKED_MATCHES }));
    const picks = items.reduce((all, { id }) => setPick(all, id, on), this.picks ?? []);
    this.changeTab(undefined, picks);
  }

  /** Working on a node of another table shows that table. */
  private changeTab(node: TreeNode | undefined, picks: Pick[], charted?: string[]): void {
    const { tab } = this;
    const changes = { selection: { ...tab.selection, picks }, ...(charted && { charted, chartHidden: false }) };
    if (node && this.isInOtherTable(node)) showTable(tab, node.table, changes);
    else updateTab(tab.id, changes);
  }
}
