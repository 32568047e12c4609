// Turns a view into a table, and keeps the views that are being browsed open.
import { queryOnCluster, runsOnCluster } from '../cluster';
import { requireRows } from '../connectors/source';
import type { SelectedTable, Source } from '../connectors/source';
import { PartlyRunError, TidescopeError } from '../model/errors';
import { readsFormulas, usesFormulas, viewWithoutFormulas } from '../model/formulas';
import { kindNamed } from '../model/kinds';
import { engineMessages } from '../model/messages/engine';
import { formulaMessages } from '../model/messages/formulas';
import { resampleMessages } from '../model/messages/resample';
import { isResampled, readsResampled } from '../model/resampling';
import type { SourceRef, View } from '../model/selection';
import type { Table } from '../model/table';
import { createNotice } from '../model/task';
import type { Task } from '../model/task';
import { openBrowser } from './browser';
import type { Browser } from './browser';
import { checkedWhileScanned } from './held-source';
import type { HeldSource } from './held-source';
import { isRefined, viewKey, withoutRefinement } from './keys';
import type { OpenSources } from './open-sources';
import { selectTable } from './resampling';
import { endScope } from './scope';
import type { Scope } from './scope';
import { Shared } from './shared';

const IDLE_VIEWS = 12;

export class OpenViews {
  private readonly views = new Shared<Browser>(IDLE_VIEWS);
  /**
   * The statements that have changed data. If such a result is dropped from the cache, its statement must not run
   * again.
   */
  private readonly changesRun = new Set<string>();
  /** The texts that changed data and then failed. Asking again, as a refresh of the tab does, gives the same error. */
  private readonly partlyRun = new Map<string, PartlyRunError>();

  constructor(private readonly sources: OpenSources) {}

  has(view: View): boolean {
    return this.views.has(viewKey(view));
  }

  forget(view: View): void {
    this.views.discard((key) => key === viewKey(view));
  }

  forgetAllOf(sourceKey: string): void {
    this.views.discard((key) => key.startsWith(sourceKey));
  }

  close(): Promise<void> {
    return this.views.close();
  }

  /** For a server that is followed, the rows that the last version of the view has fetched are not fetched again. */
  private async selectForBrowsing(view: View, scope: Scope, task: Task): Promise<SelectedTable> {
    const table = await this.openTable(view, scope, task, true);
    const continues = this.sources.findVersion(view.source)?.continues;
    const isComputed = isResampled(view.selection) || usesFormulas(view.selection);
    if (continues === undefined || view.sql || isRefined(view) || isComputed) return table;
    const source = await this.sources.borrow(view.source, scope, task);
    if (kindNamed(source.info.kind).plainTables) return table;
    const earlier = await this.views.leaseIfOpen(viewKey({ ...view, source: { ...view.source, version: continues } }));
    if (!earlier) return table;
    const earlierScope = [earlier.release];
    const release = (): void => endScope(earlierScope);
    scope.push(release);
    const { continueRows } = await import('./continued-rows');
    return continueRows(table, earlier.value, { source, selection: view.selection, release }, task);
  }

  async borrow(view: View, scope: Scope, task: Task): Promise<Browser> {
    const { value, release } = await this.views.lease(viewKey(view), (own) => this.openView(view, own), task);
    this.sources.markUsed(view.source);
    scope.push(release);
    return value;
  }

  /** A view's rows. The result of a query that is open is not computed again. */
  async tableOf(view: View, scope: Scope, task: Task): Promise<Table> {
    return view.sql && this.has(view)
      ? (await this.borrow(view, scope, task)).table
      : this.openTable(view, scope, task);
  }

  async openTable(view: View, scope: Scope, task: Task, isForGrid = false): Promise<SelectedTable> {
    const { sql } = view;
    const base = withoutRefinement(view);
    const read = new Set<HeldSource>();
    const borrow = async (ref: SourceRef): Promise<Source> => {
      const held = await this.sources.hold(ref, scope, task);
      read.add(held);
      return held.source;
    };
    const isOnCluster = runsOnCluster(sql) && !readsResampled(view) && !readsFormulas(view);
    if (runsOnCluster(sql) && !isOnCluster) {
      const message = readsResampled(view) ? resampleMessages.doneHere() : formulaMessages.doneHere();
      task.notify(createNotice('info', 'general', message));
    }
    if (view.selection.form === 'rows' && !isOnCluster) requireRows(await borrow(view.source));
    if (view.firstRows) return requireRows(await borrow(view.source)).firstRows();
    let table: SelectedTable;
    if (view.summary) table = await this.openSummary(view, scope, task);
    else if ((sql ?? isResampled(view.selection)) && isRefined(view))
      table = (await this.borrow(base, scope, task)).table;
    else if (!sql) table = await selectTable(await borrow(view.source), view.selection, task);
    else {
      if (this.partlyRun.has(viewKey(base))) throw this.partlyRun.get(viewKey(base))!;
      if (sql.confirmed && this.changesRun.has(viewKey(base)))
        throw new TidescopeError('confirm', engineMessages.alreadyRun());
      if (isOnCluster) await this.sources.requireCurrent(view, task);
      const { runSql, inAskedForm } = await import('./results');
      table = isOnCluster
        ? await inAskedForm(await queryOnCluster(viewWithoutFormulas(view), this.sources.secrets, task), sql, task)
        : await runSql(await borrow(view.source), view, sql, borrow, task).catch((error: unknown) => {
            if (error instanceof PartlyRunError) this.partlyRun.set(viewKey(base), error);
            throw error;
          });
      if (table.changedData) this.changesRun.add(viewKey(base));
    }
    if (isRefined(view) && isForGrid) {
      const isSteady = sql || !(await borrow(view.source)).info.remote;
      const owner = isSteady ? await this.borrow(base, scope, task) : undefined;
      table = await (await import('./sorted-rows')).refineForGrid(table, view, owner, task);
    } else if (isRefined(view)) table = await (await import('./results')).refine(table, view, task);
    return sql || isRefined(view) ? checkedWhileScanned(table, read) : table;
  }

  private async openSummary(view: View, scope: Scope, task: Task): Promise<Table> {
    const [{ summaryOf }, { summaryTable }] = await Promise.all([
      import('./summary-request'),
      import('../analysis/summary/summary-table'),
    ]);
    const report = await summaryOf(view, { sources: this.sources, views: this, scope }, task);
    return summaryTable(report, view.summary === 'quality', task);
  }

  private async openView(view: View, task: Task): Promise<Browser> {
    const scope: Scope = [];
    try {
      const remote = runsOnCluster(view.sql) || (await this.sources.borrow(view.source, scope, task)).info.remote;
      let table = await this.selectForBrowsing(view, scope, task);
      if (isRefined(view)) {
        // The headers' filters and order belong to the grid: the chart goes on showing the series.
        const { info, charts } = await this.borrow(withoutRefinement(view), scope, task);
        table = { ...table, charts, form: info.form, range: info.range, script: info.script };
      }
      const browser = await openBrowser(table, remote, task);
      const byTime =
        !view.sort || (!view.sort.descending && view.sort.column === table.fields[browser.info.timeColumn ?? -1]?.name);
      const info = byTime ? browser.info : { ...browser.info, timeColumn: undefined };
      return { ...browser, info, close: () => browser.close().finally(() => endScope(scope)) };
    } catch (error) {
      endScope(scope);
      throw error;
    }
  }
}
