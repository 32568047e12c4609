// An open source with the version of the files that it is held to.
import { openSource } from '../connectors/registry';
import type { SelectedTable, Source } from '../connectors/source';
import { isCancellation, TidescopeError } from '../model/errors';
import { formatAt, kindNamed, schemeOf, serverAt } from '../model/kinds';
import type { Format } from '../model/kinds';
import { say } from '../model/messages/files';
import type { SecretLookup } from '../model/secrets';
import type { SourceRef } from '../model/selection';
import { createNotice } from '../model/task';
import type { Notice, Task } from '../model/task';
import type { SourceVersion } from '../model/version';
import { changedError, HeldFiles } from '../storage/held-files';
import { nameOf } from '../storage/locations';
import { withStorage } from '../storage/open-storage';
import type { Storage } from '../storage/storage';
import { closeFormulasOf } from './computed-formulas';

/** While a query's rows arrive, its files are looked at this often. */
const CHECK_INTERVAL_MS = 100;
/** The failures that reading a changed file can end in. */
const SUSPECT_CODES = ['corrupt', 'io', 'not-found', 'unsupported', 'limit', 'sql', 'internal'];

const hasLines = (location: string): boolean => Boolean(formatAt(location)?.isText) && !location.endsWith('.gz');

export class HeldSource {
  source!: Source;
  private readonly files: HeldFiles;
  /** All that the source has said, which a later version that continues it says again. */
  private readonly notices = new Map<string, Notice>();

  private constructor(
    readonly ref: SourceRef,
    version: SourceVersion | undefined,
  ) {
    this.files = new HeldFiles(version);
  }

  /** `earlier` is another version of the same source, whose work is taken over where its files have only grown. */
  static async open(
    ref: SourceRef,
    version: SourceVersion | undefined,
    earlier: HeldSource | undefined,
    secrets: SecretLookup,
    task: Task,
  ): Promise<HeldSource> {
    const held = new HeldSource(ref, version);
    let doubted: Notice[] | undefined = [];
    const notify = (notice: Notice): void => {
      if (doubted && notice.level === 'loss') return void doubted.push(notice);
      held.notices.set(notice.message, notice);
      task.notify(notice);
    };
    const before = earlier && {
      source: earlier.source,
      notices: [...earlier.notices.values()],
      kept: await held.findKept(earlier),
    };
    try {
      held.source = await openSource(ref, secrets, { ...task, notify }, { files: held.files, earlier: before });
      // A file of the version that is gone would otherwise be left out without a word.
      if (version) await held.requireIntact();
    } catch (error) {
      await (held.source as Source | undefined)?.close();
      for (const notice of doubted) task.notify(notice);
      throw await held.explain(error);
    }
    const losses = doubted;
    doubted = undefined;
    for (const notice of await held.explainLosses(losses)) notify(notice);
    return held;
  }

  async close(): Promise<void> {
    await closeFormulasOf(this.source);
    await this.source.close();
  }

  private async lookAtFiles<Result>(none: Result, work: (storage: Storage) => Promise<Result>): Promise<Result> {
    const { locations, connection } = this.ref;
    if (!this.files.asVersion.files?.length || serverAt(locations[0], 'database')) return none;
    return withStorage({ location: locations[0], connection }, work);
  }

  /** The files that begin with all that an earlier version held of them. */
  private findKept({ files }: HeldSource): Promise<Set<string>> {
    return this.lookAtFiles(new Set(), async (storage) => {
      const kept = new Set<string>();
      for (const stamp of files.asVersion.files ?? []) {
        const own = this.files.stampOf(stamp.location);
        if (own && own.heldBytes >= stamp.heldBytes && (await files.isIntact(storage, stamp, own)))
          kept.add(stamp.location);
      }
      return kept;
    });
  }

  private async requireIntact(): Promise<void> {
    const changed = await this.lookAtFiles(undefined, (storage) => this.files.findChanged(storage));
    if (changed !== undefined) throw changedError(changed);
  }

  /**
   * Fails if the files no longer hold the version. Without one, only the files that DuckDB may have read by their names
   * count: our own readers check each read, and a command may well outlast a file that it has finished with.
   */
  confirm(): Promise<void> {
    return this.ref.version === undefined ? this.confirmReadByName() : this.requireIntact();
  }

  /** DuckDB reads local files that are neither text nor series. */
  async confirmReadByName(): Promise<void> {
    const { isText, storesSeries } = kindNamed(this.source.info.kind) as Partial<Format>;
    if (!isText && !storesSeries && !schemeOf(this.ref.locations[0])) await this.requireUntouched();
  }

  /** Fails if a file is not exactly as it was. What looked like damage may then have been a write under way. */
  async requireUntouched(): Promise<void> {
    const [touched] = await this.listTouched();
    if (touched !== undefined) throw changedError(touched);
  }

  private listTouched(): Promise<string[]> {
    return this.lookAtFiles([], (storage) => this.files.listTouched(storage)).catch(() => []);
  }

  /** The error to report in place of one that a change of the files may have caused. */
  async explain(error: unknown): Promise<unknown> {
    const code = error instanceof TidescopeError ? error.code : 'internal';
    if (isCancellation(error) || !SUSPECT_CODES.includes(code)) return error;
    const changed = await this.lookAtFiles(undefined, (storage) => this.files.findChanged(storage)).catch(() => {});
    if (changed !== undefined) return changedError(changed, error);
    if (code !== 'corrupt') return error;
    const blamed = (await this.listTouched()).find((file) => (error as Error).message.includes(nameOf(file)));
    // A bad cell in a log that goes on growing is still a bad cell, so only a file that is read from its end is excused.
    return blamed === undefined || hasLines(blamed) ? error : changedError(blamed, error);
  }

  /** A file that ends too early because it is still being written is not called damaged. */
  private async explainLosses(losses: Notice[]): Promise<Notice[]> {
    const touched = losses.length ? await this.listTouched() : [];
    return losses.map((notice) => {
      const location = touched.find((file) => notice.message.includes(nameOf(file)));
      return location === undefined ? notice : createNotice('loss', 'general', say.beingWritten({ location }));
    });
  }
}

/** Makes the scans of a query's result fail if its files have changed, since DuckDB may read them by their names. */
export function checkedWhileScanned(table: SelectedTable, sources: Iterable<HeldSource>): SelectedTable {
  const scan = table.scan.bind(table);
  const check = async (): Promise<void> => {
    for (const held of sources) await held.confirmReadByName();
  };
  const checkedScan: SelectedTable['scan'] = async function* (request, task) {
    let checkedAt = -Infinity;
    for await (const batch of scan(request, task)) {
      if (performance.now() - checkedAt > CHECK_INTERVAL_MS) {
        await check();
        checkedAt = performance.now();
      }
      yield batch;
    }
    await check();
  };
  return Object.assign(table, { scan: checkedScan });
}
