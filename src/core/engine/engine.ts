// Answers the requests of model/protocol.ts. The window, the command line and the library all go through it.
import { checkCluster } from '../cluster';
import type { Inspector } from '../connectors/connector';
import { checkLocations, openInspector } from '../connectors/registry';
import type { SelectedTable, Source } from '../connectors/source';
import type { ChartToolRequests } from '../model/chart-tools';
import { isCancellation } from '../model/errors';
import type { Method, ReplyOf, RequestOf } from '../model/protocol';
import { withoutResampling } from '../model/resampling';
import type { SecretLookup } from '../model/secrets';
import type { SourceRef, View } from '../model/selection';
import type { Task } from '../model/task';
import { sourcesOf, withoutVersion } from '../model/version';
import type { NamesSources } from '../model/version';
import { openStorage } from '../storage/open-storage';
import type { Browser } from './browser';
import { drawChart, probeChart } from './chart-request';
import { trackCount } from './count-progress';
import type { Context } from './context';
import { exportRequested } from './export-request';
import { cacheKey, withoutRefinement } from './keys';
import { OpenSources } from './open-sources';
import { OpenViews } from './open-views';
import { taskEndingWithScope } from './scope';
import { describeSource } from './source-info';

/** Open sources keep their indexes and caches up to this size in all. */
const SOURCE_BYTES = 512 << 20;
/** A flat file this small is read through before a first look at it could be drawn. */
const READ_AT_ONCE_BYTES = 1 << 20;

type Handlers = { [M in Method]: (request: RequestOf<M>, task: Task) => Promise<ReplyOf<M>> };

export class Engine {
  private readonly sources: OpenSources;
  private readonly views: OpenViews;

  constructor({ secrets, sourceBytes = SOURCE_BYTES }: { secrets: SecretLookup; sourceBytes?: number }) {
    this.sources = new OpenSources(secrets, sourceBytes, (key) => this.views.forgetAllOf(key));
    this.views = new OpenViews(this.sources);
  }

  async handle<M extends Method>(method: M, request: RequestOf<M>, task: Task): Promise<ReplyOf<M>> {
    // An unknown version is refused before any work is done, so that the request can safely be sent again.
    if (method !== 'close' && method !== 'takeVersion')
      sourcesOf(request as object).forEach((ref) => this.sources.versionOf(ref));
    return this.handlers[method](request, task);
  }

  withSource<Result>(ref: SourceRef, task: Task, work: (source: Source) => Promise<Result>): Promise<Result> {
    return this.sources.withScope([ref], async (scope) => work(await this.sources.borrow(ref, scope, task)));
  }

  /** Fails if a file of a source that is open has been written to since. */
  requireUntouched(ref: SourceRef): Promise<void> {
    return this.sources.requireUntouched(ref);
  }

  /** A view's rows as a stream: nothing is stored on the way. */
  withTable<Result>(view: View, task: Task, work: (table: SelectedTable) => Promise<Result>): Promise<Result> {
    return this.sources.withScope(sourcesOf({ view }), async (scope) =>
      work(await this.views.openTable(view, scope, taskEndingWithScope(scope, task))),
    );
  }

  async close(): Promise<void> {
    await this.views.close();
    await this.sources.close();
  }

  private browse<Result>(view: View, task: Task, work: (browser: Browser) => Promise<Result>): Promise<Result> {
    return this.sources.withScope(sourcesOf({ view }), async (scope) =>
      work(await this.views.borrow(view, scope, task)),
    );
  }

  private withContext<Result>(
    request: NamesSources,
    task: Task,
    work: (context: Context, task: Task) => Promise<Result>,
  ): Promise<Result> {
    const { sources, views } = this;
    return sources.withScope(sourcesOf(request), (scope) =>
      work({ sources, views, scope }, taskEndingWithScope(scope, task)),
    );
  }

  private runChartTool<M extends keyof ChartToolRequests>(
    method: M,
    request: RequestOf<M>,
    task: Task,
  ): Promise<ReplyOf<M>> {
    return this.withContext(request, task, async (context, own) =>
      (await import('./chart-tool-requests')).CHART_TOOL_HANDLERS[method](request, context, own),
    );
  }

  private inspect<Result>(
    ref: SourceRef,
    task: Task,
    work: (inspector: Inspector) => Promise<Result>,
  ): Promise<Result> {
    return this.withSource(ref, task, async (source) => work(await openInspector(source, task)));
  }

  private readonly handlers: Handlers = {
    open: ({ source, whole }, task) =>
      this.withSource(source, task, async (opened) => {
        if (whole || (opened.info.sizeBytes ?? 0) <= READ_AT_ONCE_BYTES) await opened.rows?.readThrough(task);
        return describeSource(source, opened, task);
      }),
    close: async ({ source, isSuperseded }) => {
      this.sources.forget(cacheKey(source));
      if (!isSuperseded) this.sources.forget(cacheKey(withoutVersion(source)));
    },
    takeVersion: async ({ source, follow = false }, task) => {
      checkLocations(source);
      const { takeVersion } = await import('./source-files');
      return this.sources.learnVersion(await takeVersion(source, follow, this.sources.findVersion(source), task));
    },
    learnVersion: async ({ version }) => void this.sources.learnVersion(version),
    drift: async ({ source }, task) => {
      const version = this.sources.versionOf(source);
      return version ? (await import('./source-files')).findDrift(source, version, task) : { kind: 'none' };
    },
    holds: async ({ source, location }, task) =>
      (await import('./source-files')).holdsLocation(source, this.sources.versionOf(source), location, task),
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
          if (isCancellation(error) && running()) this.views.forget(view);
          throw error;
        }),
      );
    },
    extent: async ({ view }, task) => {
      let selection = withoutResampling(view.selection);
      if (selection.formulas)
        selection = (await import('../analysis/formulas/references')).withInputsOfFormulas(selection);
      return this.withTable({ ...view, selection }, task, async (table) => ({ range: await table.extent?.(task) }));
    },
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
    chart: (request, task) => drawChart(request, this.browse.bind(this), task),
    probe: (request, task) => probeChart(request, this.browse.bind(this), task),
    measure: (request, task) => this.runChartTool('measure', request, task),
    histogram: (request, task) => this.runChartTool('histogram', request, task),
    scatter: (request, task) => this.runChartTool('scatter', request, task),
    spectrum: (request, task) => this.runChartTool('spectrum', request, task),
    findEvents: (request, task) => this.runChartTool('findEvents', request, task),
    export: (request, task) =>
      this.withContext(request, task, (context, own) => exportRequested(request, context, own)),
    diff: (request, task) =>
      this.withContext(request, task, async (context, own) =>
        (await import('./diff-request')).diffRequested(request, context, own),
      ),
    summary: (request, task) =>
      this.withContext(request, task, async (context, own) =>
        (await import('./summary-request')).summaryOf(request.view, context, own),
      ),
    findValue: (request, task) =>
      this.withContext(request, task, async (context, own) =>
        (await import('./summary-request')).findValueRequested(request, context, own),
      ),
    checkFormula: ({ source, formulas, at }, task) =>
      this.withSource(source, task, async (opened) => ({
        type: await (await import('./formula-requests')).checkFormula(opened, formulas, formulas[at], task),
      })),
    renameFormula: async ({ formulas, id, name }) =>
      (await import('../analysis/formulas/references')).renameFormula(formulas, id, name),
    identify: async ({ source }, task) => {
      const { identifyFormat } = await import('../connectors/flat/content');
      return { kind: (await identifyFormat(source, task))?.kind };
    },
    preview: async (request, task) => (await import('../connectors/flat/preview')).previewFlatFile(request, task),
    listFolder: async ({ location, connection }, task) => {
      const storage = await openStorage(location, connection);
      return storage.list(location, task.signal).finally(() => storage.close());
    },
    checkCluster: ({ location }, task) => checkCluster(location, this.sources.secrets, task),
    files: ({ source }, task) => this.inspect(source, task, async (inspector) => inspector.files()),
    layout: ({ source, file }, task) => this.inspect(source, task, (inspector) => inspector.layout(file)),
    check: ({ source }, task) => this.inspect(source, task, (inspector) => inspector.check()),
    overwrites: ({ source }, task) => this.inspect(source, task, (inspector) => inspector.overwrites()),
    layoutNodes: ({ source, ...request }, task) =>
      this.inspect(source, task, (inspector) => inspector.layoutNodes(request)),
  };
}
