// An open source of the library. Each has an engine of its own, so closing it frees all that it holds.
import type { RecordBatch } from 'apache-arrow';
import { diffTable } from '../commands/diff-table';
import { infoRecord } from '../commands/info-record';
import type { Command, Settings } from '../commands/option';
import { Passwords } from '../commands/passwords';
import { queryView, seriesView, summaryView, viewOf } from '../commands/views';
import { Engine } from '../core/engine/engine';
import type { SourceRef, View } from '../core/model/selection';
import type { Table } from '../core/model/table';
import type { Task } from '../core/model/task';
import type { SourceVersion } from '../core/model/version';
import { absoluteLocation } from '../core/storage/locations';
import { handOver } from './batches';
import { Call } from './call';
import { LibraryError, withLibraryErrors } from './errors';
import { mergeOptions, readLocations, readSettings } from './options';
import type * as Library from './types';

/** As JSON would hold a value, but a time that a number cannot hold stays a bigint. */
function toPlainValue(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (Array.isArray(value)) return value.map(toPlainValue);
  if (value === null || typeof value !== 'object') return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toPlainValue(item)]));
}

type Produce = (settings: Settings, task: Task, send: (table: Table) => Promise<void>) => Promise<void>;

class OpenSource {
  private readonly passwords = new Passwords();
  private readonly engine = new Engine({ secrets: this.passwords.lookUp });
  private readonly locations: string[];
  /** The source as the options of `open` describe it. */
  private readonly ref: SourceRef;
  private readonly running = new Map<Call, Promise<unknown>>();
  /** The state of the files that every call reads. A database has none, and is asked anew each time. */
  private version: SourceVersion | undefined;
  private isFlatFile = false;
  private statements = 0;
  private closed: Promise<void> | undefined;

  constructor(
    locations: string[],
    private readonly options: Library.OpenOptions,
  ) {
    this.locations = locations.map((location) => absoluteLocation(this.passwords.takeFrom(location, false)));
    this.ref = viewOf(readSettings('info', options), this.locations, undefined).source;
  }

  open(): Promise<void> {
    const call = new Call(this.options);
    return this.run(call, [], async () => {
      const version = await this.engine.handle('takeVersion', { source: this.ref }, call.task);
      if (version.files) this.version = version;
      await this.engine.withSource({ ...this.ref, version: this.version?.id }, call.task, async ({ rows }) => {
        this.isFlatFile = rows !== undefined;
      });
    });
  }

  async info(given?: Library.OpenOptions): Promise<Library.SourceInfo> {
    const { call, settings } = this.begin('info', given);
    const { source, selection } = settings;
    const view = this.asOpened({ source: { ...source, locations: this.locations }, selection });
    return this.run(call, [], async () => {
      const { task } = call;
      const record = await this.engine.withSource(view.source, task, (opened) => infoRecord(opened, selection, task));
      call.requireNothingSkipped();
      return toPlainValue(record) as Library.SourceInfo;
    });
  }

  query(given?: Library.QueryOptions): AsyncIterable<RecordBatch> {
    return this.batches('query', given, [], (settings, task, send) => {
      const view = this.asOpened(queryView(settings, this.locations, settings.sql));
      // The engine refuses to run a statement that changes data a second time, unless it has another number.
      const sql = view.sql && { ...view.sql, run: this.statements++ };
      return this.engine.withTable({ ...view, sql }, task, send);
    });
  }

  summary(given?: Library.SummaryOptions): AsyncIterable<RecordBatch> {
    return this.batches('summary', given, [], (settings, task, send) =>
      this.engine.withTable(this.asOpened(summaryView(settings, this.locations)), task, send),
    );
  }

  diff(other: string | readonly string[], given?: Library.DiffOptions): AsyncIterable<RecordBatch> {
    return this.batches('diff', given, other, async (settings, task, send) => {
      const view = this.asOpened(seriesView(settings, this.locations));
      const others = readLocations(other, 'source').map((location) => this.passwords.takeFrom(location, true));
      const request = { view, other: seriesView(settings, others), tolerance: settings.tolerance };
      // With an engine of its own, the other source is read anew each time and does not stay open.
      const engine = new Engine({ secrets: this.passwords.lookUp });
      if (this.version) await engine.handle('learnVersion', { version: this.version }, task);
      const report = await engine.handle('diff', request, task).finally(() => engine.close());
      await send(diffTable(report));
    });
  }

  close(): Promise<void> {
    for (const call of this.running.keys()) call.stop();
    this.closed ??= Promise.allSettled(this.running.values()).then(() => this.engine.close());
    return this.closed;
  }

  /** Holds a view to the files as they were opened, and spares opening them again where that would change nothing. */
  private asOpened(view: View): View {
    const { seeksTime, onlySeries, ...source } = view.source;
    const isSameSeries = String(onlySeries) === String(this.ref.onlySeries);
    return {
      ...view,
      source: {
        ...source,
        seeksTime: this.isFlatFile ? seeksTime : this.ref.seeksTime,
        onlySeries: isSameSeries ? onlySeries : undefined,
        version: this.version?.id,
      },
    };
  }

  private begin(command: Command, given: Library.OpenOptions | undefined): { call: Call; settings: Settings } {
    if (this.closed) throw new LibraryError('usage', 'The source has been closed.');
    const options = mergeOptions(this.options, given);
    return { call: new Call(options), settings: withLibraryErrors(() => readSettings(command, options)) };
  }

  private run<Result>(call: Call, others: string[], work: () => Promise<Result>): Promise<Result> {
    const result = call.run([...this.locations, ...others], this.passwords.lookUp, work);
    this.running.set(call, result);
    return result.finally(() => this.running.delete(call));
  }

  private batches(
    command: Command,
    given: Library.OpenOptions | undefined,
    others: string | readonly string[],
    produce: Produce,
  ): AsyncIterable<RecordBatch> {
    const start = (): AsyncGenerator<RecordBatch> => {
      const { call, settings } = this.begin(command, given);
      return handOver(call, settings.target, (send) =>
        this.run(call, [others].flat().map(String), async () => {
          await produce(settings, call.task, send);
          call.requireNothingSkipped();
        }),
      );
    };
    return {
      async *[Symbol.asyncIterator]() {
        yield* start();
      },
    };
  }
}

export const open: typeof Library.open = async (location, options) => {
  const source = withLibraryErrors(() => new OpenSource(readLocations(location, 'source'), mergeOptions({}, options)));
  try {
    await source.open();
  } catch (error) {
    await source.close();
    throw error;
  }
  // The caller gets these methods alone, so that nothing else can come to be relied on.
  return {
    info: source.info.bind(source),
    query: source.query.bind(source),
    summary: source.summary.bind(source),
    diff: source.diff.bind(source),
    close: source.close.bind(source),
  };
};
