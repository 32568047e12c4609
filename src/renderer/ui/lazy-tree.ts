// A tree whose nodes are fetched in pages as they come into view.
import { createStore } from 'zustand';
import type { StoreApi } from 'zustand';
import { isCancellation } from '../../core/model/errors';
import type { Page } from '../../core/model/protocol';
import { wordError } from '../text/word';

export const PAGE_SIZE = 500;
/** A new tree opens branch after branch until it has about this many rows. */
const FIRST_ROWS = 24;
const TOP = '';

export interface TreeSource<Node> {
  /** `parent` is empty for the top level. */
  load(parent: string, offset: number, signal: AbortSignal): Promise<Page<Node>>;
  isBranch(node: Node): boolean;
  opensItself: boolean;
  /** Whether a branch is passed over when the tree opens itself. */
  staysClosed?(node: Node): boolean | undefined;
}

interface Branch<Node> extends Page<Node> {
  problem?: string;
}

/** A row without a node stands for what is still to come, or has failed, below `parent`. */
export interface TreeRow<Node> {
  node?: Node;
  parent: string;
  depth: number;
  position: number;
  /** -1 while there are more. */
  siblings: number;
  expanded?: boolean;
  problem?: string;
}

export class LazyTree<Node extends { id: string }> {
  readonly rows: StoreApi<TreeRow<Node>[]> = createStore<TreeRow<Node>[]>(() => []);
  private branches = new Map<string, Branch<Node>>();
  private readonly expanded = new Set<string>();
  private readonly loading = new Set<string>();
  private readonly lifetime = new AbortController();

  constructor(private source: TreeSource<Node>) {}

  async start(): Promise<void> {
    this.publish();
    await this.loadMore(TOP);
    while (this.source.opensItself && !this.lifetime.signal.aborted) {
      const rows = this.rows.getState();
      const next = rows.find((row) => row.expanded === false && !this.source.staysClosed?.(row.node!));
      // However long the tree, its first series should be in sight.
      const enough = rows.length >= FIRST_ROWS && rows.some((row) => row.node && row.expanded === undefined);
      if (!next || enough || this.expanded.size >= FIRST_ROWS) return;
      this.expanded.add(next.node!.id);
      await this.loadMore(next.node!.id);
    }
  }

  stop(): void {
    this.lifetime.abort();
  }

  /** Fetches the open branches from a newer source, and then shows them all at once. Returns the rows that they replace. */
  async refresh(source: TreeSource<Node>): Promise<TreeRow<Node>[]> {
    this.source = source;
    const branches = new Map<string, Branch<Node>>();
    const fetchBranch = async (parent: string): Promise<void> => {
      const wanted = this.branches.get(parent)?.items.length ?? 0;
      let branch: Branch<Node> = { items: [], more: true };
      try {
        do {
          const { items, more } = await source.load(parent, branch.items.length, this.lifetime.signal);
          branch = { items: [...branch.items, ...items], more };
        } while (branch.more && branch.items.length < wanted);
      } catch (error) {
        branch.problem = wordError(error);
      }
      branches.set(parent, branch);
      for (const { id } of branch.items) if (this.expanded.has(id) && this.source === source) await fetchBranch(id);
    };
    await fetchBranch(TOP);
    const before = this.rows.getState();
    if (this.source !== source) return before;
    this.branches = branches;
    this.publish();
    return before;
  }

  toggle(id: string): void {
    if (!this.expanded.delete(id)) this.expanded.add(id);
    this.publish();
  }

  async loadMore(parent: string): Promise<void> {
    if (this.loading.has(parent)) return;
    this.loading.add(parent);
    // What arrives after a refresh has replaced the branches goes into the old ones, and is asked for again.
    const { branches } = this;
    const known = branches.get(parent)?.items ?? [];
    try {
      const { items, more } = await this.source.load(parent, known.length, this.lifetime.signal);
      branches.set(parent, { items: [...known, ...items], more });
    } catch (error) {
      if (isCancellation(error)) return;
      branches.set(parent, { items: known, more: true, problem: wordError(error) });
    }
    this.loading.delete(parent);
    this.publish();
  }

  private publish(): void {
    const rows: TreeRow<Node>[] = [];
    const walk = (parent: string, depth: number): void => {
      const { items, more, problem } = this.branches.get(parent) ?? { items: [], more: true };
      const siblings = more ? -1 : items.length;
      items.forEach((node, position) => {
        const expanded = this.source.isBranch(node) ? this.expanded.has(node.id) : undefined;
        rows.push({ node, parent, depth, position, siblings, expanded });
        if (expanded) walk(node.id, depth + 1);
      });
      if (more) rows.push({ parent, depth, position: items.length, siblings, problem });
    };
    walk(TOP, 0);
    this.rows.setState(rows, true);
  }
}
