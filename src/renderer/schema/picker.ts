// What the schema tree can do to its tab: tick series, and chart them.
import { pickState, ROOT_ID, setPick, setSearchPick, TREE_ID } from '../../core/model/picks';
import type { Share } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Pick } from '../../core/model/selection';
import { showTable, tabWithId, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { toggleCharted } from '../workspace/charted';

/** Up to this many matches are ticked one by one, which lets a server be asked for just those. More take one rule. */
const MAX_LISTED_PICKS = 200;
/** More lanes than this are too low to read. */
const MAX_LANES = 6;
const NOTHING: Pick[] = [{ id: ROOT_ID, on: false }];

/** What a search has found. `first` is its first page. */
export interface Matches {
  search: string;
  first: TreeNode[];
  total: number;
  /** The ids of those that only an alias has found. A rule goes by paths, and so would miss them. */
  byAlias?: string[];
}

function withMatches(picks: Pick[] | undefined, { search, first, total, byAlias = [] }: Matches, on: boolean): Pick[] {
  // Where a search finds tables, a rule about series would not stand for them.
  if (total > MAX_LISTED_PICKS && first[0].kind === 'series') {
    const others = new Set(byAlias);
    const kept = picks?.filter(({ id }) => !others.has(id));
    return [...setSearchPick(kept, search, on), ...byAlias.map((id) => ({ id, on }))];
  }
  return first.reduce((all, { id }) => setPick(all, id, on), picks ?? []);
}

export class Picker {
  constructor(
    private readonly tab: Tab,
    /** The table on screen, if the source has tables. */
    private readonly table: string | undefined,
    /** Absent where series are not charted from the tree. */
    private readonly charted: string[] | undefined,
    /** The searches for which the nodes have `matchCounts`. */
    private readonly countedSearches: string[],
  ) {}

  private get picks(): Pick[] | undefined {
    return (tabWithId(this.tab.id) ?? this.tab).selection.picks;
  }

  stateOf(node: TreeNode): boolean | 'mixed' {
    return pickState(this.picks, node.id, (search): Share => {
      const count = node.matchCounts?.[this.countedSearches.indexOf(search)];
      if (count === 0) return 'none';
      return count !== undefined && count === node.seriesCount ? 'all' : 'some';
    });
  }

  isInOtherTable(node: TreeNode): boolean {
    if (node.table !== undefined) return node.table !== this.table;
    return this.tab.selection.table !== undefined && node.id.startsWith(TREE_ID);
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
    this.changeTab(node, setPick(NOTHING, node.id, true));
  }

  toggleChart(node: TreeNode): void {
    const others = this.isInOtherTable(node) ? [] : (this.charted ?? []);
    this.changeTab(node, setPick(this.picks, node.id, true), toggleCharted(others, node.id));
  }

  addToChart(node: TreeNode): void {
    if (this.placeInChart(node) < 0) this.toggleChart(node);
  }

  chartOnly(node: TreeNode): void {
    this.changeTab(node, setPick(this.picks, node.id, true), [node.id]);
  }

  /** Ticks or unticks the matches, or without them every series. */
  tickAll(on: boolean, matches: Matches | undefined): void {
    this.changeTab(undefined, matches ? withMatches(this.picks, matches, on) : setPick(this.picks, ROOT_ID, on));
  }

  /** The first match in the table on screen, or else the first of all. */
  leadingMatch(nodes: TreeNode[]): TreeNode {
    return nodes.find((node) => node.table === this.table) ?? nodes[0];
  }

  showOnlyMatches(matches: Matches): void {
    this.changeTab(this.leadingMatch(matches.first), withMatches(NOTHING, matches, true));
  }

  /** Ticks all the matches, and charts `nodes`, which are some of them. */
  chartMatches(matches: Matches, nodes: TreeNode[]): void {
    this.changeTab(
      nodes[0],
      withMatches(this.picks, matches, true),
      nodes.map(({ id }) => id),
    );
    if (nodes.length > MAX_LANES && !this.tab.chartLayout) updateTab(this.tab.id, { chartLayout: 'overlay' });
  }

  /** Working on a node of another table shows that table. */
  private changeTab(node: TreeNode | undefined, picks: Pick[], charted?: string[]): void {
    const tab = tabWithId(this.tab.id) ?? this.tab;
    const changes = { selection: { ...tab.selection, picks }, ...(charted && { charted, chartHidden: false }) };
    if (node && this.isInOtherTable(node)) showTable(tab, node.table, changes);
    else updateTab(tab.id, changes);
  }
}
