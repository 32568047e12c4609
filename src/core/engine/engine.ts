// Answers the requests of model/protocol.ts. The window and the command line both go through it.
import { exportOnCluster, queryOnCluster, runsOnCluster } from '../cluster';
import { isCancellation, PartlyRunError, TidescopeError } from '../model/errors';
import { requireWholeCopy } from '../model/export';
import type { ExportSummary, TargetRef } from '../model/export';
import { hasOwnSql, kindNamed } from '../model/kinds';
import type { Method, ReplyOf, RequestOf } from '../model/protocol';
import type { SourceRef, View } from '../model/selection';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { changedError } from '../storage/held-files';
import { openStorage } from '../storage/open-storage';
import { openBrowser, probe } from './browser';
import type { Browser } from './browser';
import { checkLocations, openInspector } from '../connectors/registry';
import type { Inspector } from '../connectors/connector';
import { requireRows } from '../connectors/source';
import { Shared } from './shared';
import type { SecretLookup, SelectedTable, Source } from '../connectors/source';
import { engineMessages } from '../model/messages/engine';
import { createNotice } from '../model/task';
import { ByteCache } from '../model/byte-cache';
import { sourcesOf, versionBytes, withoutVersion } from '../model/version';
import type { SourceVersion } from '../model/version';
import { trackCount } from './count-progress';
import { checkedWhileScanned, HeldSource } from './held-source';

/** Open sources keep their indexes and caches up to this size in all. */
const SOURCE_BYTES = 512 << 20;
/** Even a small source holds files or connections open. */
const IDLE_SOURCES = 16;
const IDLE_VIEWS = 12;
/** The window tells an engine again of a version that it has dropped. */
const VERSION_BYTES = 32 << 20;
/** A flat file this small is read through before a first look at it could be drawn. */
const READ_AT_ONCE_BYTES = 1 << 20;
const MAX_CHART_WIDTH_PX = 16_384;

type Handlers = { [M in Method]: (request: RequestOf<M>, task: Task) => Promise<ReplyOf<M>> };

/** The same text for equal descriptions, whatever the order of their keys. */
const cacheKey = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );

const isRefined = ({ filters, sort }: View): boolean => Boolean(filters?.length || sort);
const withoutRefinement = ({ source, selection, sql, firstRows }: View): View => ({
  source,
  selection,
  sql,
  firstRows,
});

/** A statement that may change data has one result, whatever versions of its source come after it. */
function viewKey(asked: View): string {
  const view = asked.sql?.confirmed ? { ...asked, source: withoutVersion(asked.source) } : asked;
  return cacheKey(view.source) + cacheKey(isRefined(view) ? view : withoutRefinement(view));
}

/** Leases that end together. */
type Scope = (() => void)[];
const endScope = (scope: Scope): void => scope.splice(0).forEach((release) => release());

/** A task that is cancelled when the scope ends, which stops any query whose rows were not all taken. */
function taskEndingWithScope(scope: Scope, task: Task): Task {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  if (task.signal.aborted) stop();
  task.signal.addEventListener('abort', stop);
  scope.push(stop, () => task.signal.removeEventListener('abort', stop));
  return { ...task, signal: controller.signal };
}

export class Engine {
  private readonly secrets: SecretLookup;
  private readonly sourceBytes: number;
  private readonly sources = new Shared<HeldSource>(IDLE_SOURCES);
  private readonly versions = new ByteCache<string, SourceVersion>(VERSION_BYTES);
  private readonly views = new Shared<Browser>(IDLE_VIEWS);
  /**
   * The statements that have changed data. If such a result is dropped from the cache, its statement must not run
   * again.
   */
  private readonly changesRun = new Set<string>();
  /** The texts that changed data and then failed. Asking again, as a refresh of the tab does, gives the same error. */
  private readonly partlyRun = new Map<string, PartlyRunError>();

  constructor({ secrets, sourceBytes = SOURCE_BYTES }: { secrets: SecretLookup; sourceBytes?: number }) {
    this.secrets = secrets;
    this.sourceBytes = sourceBytes;
  }

  async handle<M extends Method>(method: M, request: RequestOf<M>, task: Task): Promise<ReplyOf<M>> {
    // An unknown version is refused before any work is done, so that the request can safely be sent again.
    if (method !== 'close' && method !== 'takeVersion')
      sourcesOf(request as object).forEach((ref) => this.versionOf(ref));
    return this.handlers[method](request, task);
  }

  withSource<Result>(ref: SourceRef, task: Task, work: (source: Source) => Promise<Result>): Promise<Result> {
    return this.withScope([ref], async (scope) => work(await this.borrow(ref, scope, task)));
  }

  /** Fails if a file of a source that is open has been written to since. */
  async requireUntouched(ref: SourceRef): Promise<void> {
    await this.sources.peek(cacheKey(ref))?.requireUntouched();
  }

  /** A view's rows as a stream: nothing is stored on the way. */
  withTable<Result>(view: View, task: Task, work: (table: SelectedTable) => Promise<Result>): Promise<Result> {
    return this.withScope(sourcesOf({ view }), async (scope) =>
      work(await this.openTable(view, scope, taskEndingWithScope(scope, task))),
    );
  }

  async close(): Promise<void> {
    await this.views.close();
    await this.sources.close();
  }

  private versionOf({ version: id }: SourceRef): SourceVersion | undefined {
    const version = id === undefined ? undefined : this.versions.get(id);
    if (id !== undefined && !version) throw new TidescopeError('changed', engineMessages.unknownVersion());
    return version;
  }

  private learnVersion(version: SourceVersion): SourceVersion {
    this.versions.set(version.id, version, Math.min(VERSION_BYTES, versionBytes(version)));
    return version;
  }

  private listOpen(refs: readonly SourceRef[]): HeldSource[] {
    return refs.flatMap((ref) => this.sources.peek(cacheKey(ref)) ?? []);
  }

  /** If the work fails and the files of one of `refs` have changed, the change is reported as the cause. */
  private async withScope<Result>(refs: SourceRef[], work: (scope: Scope) => Promise<Result>): Promise<Result> {
    const scope: Scope = [];
    try {
      return await work(scope);
    } catch (error) {
      let explained = error;
      for (const held of this.listOpen(refs)) explained = await held.explain(explained);
      throw explained;
    } finally {
      endScope(scope);
      for (const key of this.sources.keysOverBudget(this.sourceBytes, ({ source }) => source.heldBytes?.() ?? 0))
        this.forgetSource(key);
    }
  }

  /** Closes a source and its views. Each view would otherwise keep the source open. */
  private forgetSource(key: string): void {
    this.views.discard((other) => other.startsWith(key));
    this.sources.discard((other) => other === key);
  }

  /** Opens a source with the help of the last of its other versions that is still open. */
  private async openSource(ref: SourceRef, task: Task): Promise<HeldSource> {
    const version = this.versionOf(ref);
    const lineage = cacheKey(withoutVersion(ref));
    const isOtherVersion = (other: HeldSource): boolean =>
      other.ref.version !== undefined && cacheKey(withoutVersion(other.ref)) === lineage;
    const earlier = version?.files && (await this.sources.leaseIfOpen(this.sources.findOpen(isOtherVersion)));
    return HeldSource.open(ref, version, earlier?.value, this.secrets, task).finally(() => earlier?.release());
  }

  private async hold(ref: SourceRef, scope: Scope, task: Task): Promise<HeldSource> {
    const { value, release } = await this.sources.lease(cacheKey(ref), (own) => this.openSource(ref, own), task);
    scope.push(release);
    return value;
  }

  private async borrow(ref: SourceRef, scope: Scope, task: Task): Promise<Source> {
    return (await this.hold(ref, scope, task)).source;
  }

  /** A cluster reads the files for itself, as they are now, so they must still be exactly the version. */
  private async requireCurrent(view: View, task: Task): Promise<void> {
    for (const ref of sourcesOf({ view })) {
      const version = this.versionOf(ref);
      if (!version || (await (await import('./source-files')).findDrift(ref, version, task)).kind === 'none') continue;
      throw changedError(ref.locations[0]);
    }
  }

  /** For a server that is followed, the rows that the last version of the view has fetched are not fetched again. */
  private async selectForBrowsing(view: View, scope: Scope, task: Task): Promise<SelectedTable> {
    const table = await this.openTable(view, scope, task, true);
    const continues = this.versions.get(view.source.version ?? '')?.continues;
    if (continues === undefined || view.sql || isRefined(view)) return table;
    const source = await this.borrow(view.source, scope, task);
    if (kindNamed(source.info.kind).plainTables) return table;
    const earlier = await this.views.leaseIfOpen(viewKey({ ...view, source: { ...view.source, version: continues } }));
    if (!earlier) return table;
    const earlierScope = [earlier.release];
    const release = (): void => endScope(earlierScope);
    scope.push(release);
    const { continueRows } = await import('./continued-rows');
    return continueRows(table, earlier.value, { source, selection: view.selection, release }, task);
  }

  private async borrowView(view: View, scope: Scope, task: Task): Promise<Browser> {
    const { value, release } = await this.views.lease(viewKey(view), (own) => this.openView(view, own), task);
    this.sources.markUsed(cacheKey(view.source));
    scope.push(release);
    return value;
  }

  private async openTable(view: View, scope: Scope, task: Task, isForGrid = false): Promise<SelectedTable> {
    const { sql } = view;
    const base = withoutRefinement(view);
    const read = new Set<HeldSource>();
    const borrow = async (ref: SourceRef): Promise<Source> => {
      const held = await this.hold(ref, scope, task);
      read.add(held);
      return held.source;
    };
    if (view.selection.form === 'rows' && !runsOnCluster(sql)) requireRows(await borrow(view.source));
    if (view.firstRows) return requireRows(await borrow(view.source)).firstRows();
    let table: SelectedTable;
    if (sql && isRefined(view)) table = (await this.borrowView(base, scope, task)).table;
    else if (!sql) table = await (await borrow(view.source)).select(view.selection, task);
    else {
      if (this.partlyRun.has(viewKey(base))) throw this.partlyRun.get(viewKey(base))!;
      if (sql.confirmed && this.changesRun.has(viewKey(base)))
        throw new TidescopeError('confirm', engineMessages.alreadyRun());
      if (runsOnCluster(sql)) await this.requireCurrent(view, task);
      const { runSql, inAskedForm } = await import('./results');
      table = runsOnCluster(sql)
        ? await inAskedForm(await queryOnCluster(view, this.secrets, task), sql, task)
        : await runSql(await borrow(view.source), view, sql, borrow, task).catch((error: unknown) => {
            if (error instanceof PartlyRunError) this.partlyRun.set(viewKey(base), error);
            throw error;
          });
      if (table.changedData) this.changesRun.add(viewKey(base));
    }
    if (isRefined(view) && isForGrid) {
      const isSteady = sql || !(await borrow(view.source)).info.remote;
      const owner = isSteady ? await this.borrowView(base, scope, task) : undefined;
      table = await (await import('./sorted-rows')).refineForGrid(table, view, owner, task);
    } else if (isRefined(view)) table = await (await import('./results')).refine(table, view, task);
    return sql || isRefined(view) ? checkedWhileScanned(table, read) : table;
  }

  private async openView(view: View, task: Task): Promise<Browser> {
    const scope: Scope = [];
    try {
      const remote = runsOnCluster(view.sql) || (await this.borrow(view.source, scope, task)).info.remote;
      let table = await this.selectForBrowsing(view, scope, task);
      if (isRefined(view)) {
        // The headers' filters and order belong to the grid: the chart goes on showing the series.
        const { info, charts } = await this.borrowView(withoutRefinement(view), scope, task);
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

  private browse<Result>(view: View, task: Task, work: (browser: Browser) => Promise<Result>): Promise<Result> {
    return this.withScope(sourcesOf({ view }), async (scope) => work(await this.borrowView(view, scope, task)));
  }

  private inspect<Result>(
    ref: SourceRef,
    task: Task,
    work: (inspector: Inspector) => Promise<Result>,
  ): Promise<Result> {
    return this.withSource(ref, task, async (source) => work(await openInspector(source, task)));
  }

  private export(asked: View, target: TargetRef, outer: Task): Promise<ExportSummary> {
    return this.withScope(sourcesOf({ view: asked }), async (scope) => {
      const task = taskEndingWithScope(scope, outer);
      let view = asked;
      if (target.allDatabases) requireWholeCopy(view, target);
      const isReworked =
        isRefined(view) || (view.sql?.reshape && (runsOnCluster(view.sql) || !hasOwnSql(view.source.locations[0])));
      if (runsOnCluster(target)) {
        if (!isReworked) {
          await this.requireCurrent(view, task);
          return exportOnCluster(view, target, this.secrets, task);
        }
        task.notify(createNotice('info', 'general', engineMessages.exportedHere()));
      }
      const { exportView } = await import('./export-view');
      const held = await this.hold(view.source, scope, task);
      const { source } = held;
      if (source.prepareExport && !view.sql)
        view = { ...view, selection: await source.prepareExport(view, target, task) };
      // The file is read through first, because how the query's result is stored depends on which columns name devices.
      if (view.selection.form === 'rows' && view.sql) await requireRows(source).settle(task);
      else if (view.selection.form === 'rows') requireRows(source);
      // A tab that no longer opens has no files to protect; if the query names it, the query will fail.
      const joined = await Promise.all(
        (view.sql?.joins ?? []).map((join) => this.hold(join.source, scope, { ...task, notify() {} }).catch(() => [])),
      );
      // A result that is on screen is not computed again.
      const table = async (): Promise<Table> =>
        view.sql && this.views.has(viewKey(view))
          ? (await this.borrowView(view, scope, task)).table
          : this.openTable(view, scope, task);
      const confirmSource = async (): Promise<void> => {
        for (const each of [held, ...joined.flat()]) await each.confirm();
      };
      const others = joined.flat().map((each) => each.source);
      const borrow = (ref: SourceRef): Promise<Source> => this.borrow(ref, scope, task);
      const { secrets } = this;
      return exportView({ view, source, joined: others, table, borrow, confirmSource, secrets }, target, task);
    });
  }

  private readonly handlers: Handlers = {
    open: ({ source, whole }, task) =>
      this.withSource(source, task, async (opened) => {
        if (whole || (opened.info.sizeBytes ?? 0) <= READ_AT_ONCE_BYTES) await opened.rows?.readThrough(task);
        return opened.info;
      }),
    close: async ({ source, isSuperseded }) => {
      this.forgetSource(cacheKey(source));
      if (!isSuperseded) this.forgetSource(cacheKey(withoutVersion(source)));
    },
    takeVersion: async ({ source, follow = false }, task) => {
      checkLocations(source);
      const { takeVersion } = await import('./source-files');
      return this.learnVersion(await takeVersion(source, follow, this.versions.get(source.version ?? ''), task));
    },
    learnVersion: async ({ version }) => void this.learnVersion(version),
    drift: async ({ source }, task) => {
      const version = this.versionOf(source);
      return version ? (await import('./source-files')).findDrift(source, version, task) : { kind: 'none' };
    },
    holds: async ({ source, location }, task) =>
      (await import('./source-files')).holdsLocation(source, this.versionOf(source), location, task),
    children: ({ source, ...request }, task) =>
      this.withSource(source, task, (opened) => opened.children(request, task)),
    latest: ({ source, series }, task) =>
      this.withSource(source, task, async (opened) => (await opened.latest?.(series, task)) ?? []),
    describe: ({ view }, task) => this.browse(view, task, async ({ info }) => info),
    rows: ({ view, start, count, columns }, task) =>
      this.browse(view, task, async ({ rows }) => {
        const [{ windowToIpc }, batch] = await Promise.all([
          import('../model/arrow'),
          rows.rows(start, count, columns, task),
        ]);
        return windowToIpc(batch);
      }),
    count: ({ view, atLeast }, task) => {
      const { scanning, finding } = trackCount(view, task);
      return this.browse(view, scanning, ({ rows, table, running }) =>
        rows.count(atLeast, finding(table.rowEstimate)).catch((error) => {
          if (isCancellation(error) && running()) this.views.discard((key) => key === viewKey(view));
          throw error;
        }),
      );
    },
    extent: ({ view }, task) => this.withTable(view, task, async (table) => ({ range: await table.extent?.(task) })),
    locate: ({ view, time }, task) => this.browse(view, task, ({ rows }) => rows.locate(time, task)),
    findRow: ({ view, wanted }, task) =>
      this.browse(view, task, async (browser) =>
        (await import('../table/find-row')).findRow(
          { ...browser, isOrdered: browser.info.timeColumn !== undefined },
          wanted,
          task,
        ),
      ),
    columnValues: ({ view, column }, task) =>
      this.browse(withoutRefinement(view), task, async ({ table }) =>
        (await import('../sql/column-values')).listColumnValues(table, column, view.filters ?? [], task),
      ),
    figures: ({ view, ...span }, task) =>
      this.browse(view, task, async ({ table, rows }) =>
        (await import('../table/cell-figures')).figuresOfCells(table, rows, span, task),
      ),
    filterSeries: ({ view, ...request }, task) =>
      this.browse(view, task, async ({ table, charts }) =>
        (await import('../table/chart-devices')).filterChartedSeries(table, charts, request),
      ),
    chart: ({ view, series, range, widthPx }, task) =>
      this.browse(withoutRefinement(view), task, ({ charts }) => {
        if (range && range.from > range.to) throw new TidescopeError('usage', engineMessages.chartRangeBackwards());
        return charts.draw(series, range, Math.max(1, Math.min(MAX_CHART_WIDTH_PX, Math.round(widthPx))), task);
      }),
    probe: ({ view, series, time, within }, task) =>
      this.browse(withoutRefinement(view), task, async ({ charts }) =>
        (await Promise.all(series.map((id) => probe(charts, id, time, within, task)))).filter(
          (point) => point !== undefined,
        ),
      ),
    export: ({ view, target }, task) => this.export(view, target, task),
    identify: async ({ source }, task) => {
      const { identifyFormat } = await import('../connectors/flat/content');
      return { kind: (await identifyFormat(source, task))?.kind };
    },
    preview: async (request, task) => (await import('../connectors/flat/preview')).previewFlatFile(request, task),
    listFolder: async ({ location, connection }, task) => {
      const storage = await openStorage(location, connection);
      return storage.list(location, task.signal).finally(() => storage.close());
    },
    files: ({ source }, task) => this.inspect(source, task, async (inspector) => inspector.files()),
    layout: ({ source, file }, task) => this.inspect(source, task, (inspector) => inspector.layout(file)),
    check: ({ source }, task) => this.inspect(source, task, (inspector) => inspector.check()),
    overwrites: ({ source }, task) => this.inspect(source, task, (inspector) => inspector.overwrites()),
    layoutNodes: ({ source, ...request }, task) =>
      this.inspect(source, task, (inspector) => inspector.layoutNodes(request)),
  };
}
