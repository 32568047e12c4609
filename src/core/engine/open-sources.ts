// The sources that an engine has open, and the versions of them that it knows.
import type { Source } from '../connectors/source';
import { ByteCache } from '../model/byte-cache';
import { TidescopeError } from '../model/errors';
import { isFirstFiles, seriesFilesOf } from '../model/first-files';
import { engineMessages } from '../model/messages/engine';
import type { SecretLookup } from '../model/secrets';
import type { SourceRef, View } from '../model/selection';
import type { Task } from '../model/task';
import { sourcesOf, versionBytes, withoutVersion } from '../model/version';
import type { SourceVersion } from '../model/version';
import { changedError } from '../storage/held-files';
import { HeldSource } from './held-source';
import { cacheKey } from './keys';
import { endScope } from './scope';
import type { Scope } from './scope';
import { Shared } from './shared';

/** Even a small source holds files or connections open. */
const IDLE_SOURCES = 16;
/** The window tells an engine again of a version that it has dropped. */
const VERSION_BYTES = 32 << 20;

export class OpenSources {
  private readonly sources = new Shared<HeldSource>(IDLE_SOURCES);
  private readonly versions = new ByteCache<string, SourceVersion>(VERSION_BYTES);

  /** `onForget` must close the views of the source with that key. Each of them would otherwise keep it open. */
  constructor(
    readonly secrets: SecretLookup,
    private readonly sourceBytes: number,
    private readonly onForget: (key: string) => void,
  ) {}

  /** Undefined if the source names no version, or one that has been dropped. */
  findVersion({ version: id }: SourceRef): SourceVersion | undefined {
    return id === undefined ? undefined : this.versions.get(id);
  }

  /** Fails for a version that has been dropped. */
  versionOf(ref: SourceRef): SourceVersion | undefined {
    const version = this.findVersion(ref);
    if (ref.version !== undefined && !version) throw new TidescopeError('changed', engineMessages.unknownVersion());
    return version;
  }

  learnVersion(version: SourceVersion): SourceVersion {
    this.versions.set(version.id, version, Math.min(VERSION_BYTES, versionBytes(version)));
    return version;
  }

  private listOpen(refs: readonly SourceRef[]): HeldSource[] {
    return refs.flatMap((ref) => this.sources.peek(cacheKey(ref)) ?? []);
  }

  /** If the work fails and the files of one of `refs` have changed, the change is reported as the cause. */
  async withScope<Result>(refs: SourceRef[], work: (scope: Scope) => Promise<Result>): Promise<Result> {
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
        this.forget(key);
    }
  }

  forget(key: string): void {
    this.onForget(key);
    this.sources.discard((other) => other === key);
  }

  /** Opens a source with the help of the last of its other versions that is still open. */
  private async openSource(ref: SourceRef, task: Task): Promise<HeldSource> {
    const version = this.versionOf(ref);
    // The first files are opened by their own names, since the source's locations may name files that they lack.
    if (version && isFirstFiles(ref))
      return HeldSource.open({ ...ref, locations: seriesFilesOf(version) }, version, undefined, this.secrets, task);
    const lineage = cacheKey(withoutVersion(ref));
    const isOtherVersion = (other: HeldSource): boolean =>
      other.ref.version !== undefined && cacheKey(withoutVersion(other.ref)) === lineage;
    const earlier = version?.files && (await this.sources.leaseIfOpen(this.sources.findOpen(isOtherVersion)));
    return HeldSource.open(ref, version, earlier?.value, this.secrets, task).finally(() => earlier?.release());
  }

  async hold(ref: SourceRef, scope: Scope, task: Task): Promise<HeldSource> {
    const { value, release } = await this.sources.lease(cacheKey(ref), (own) => this.openSource(ref, own), task);
    scope.push(release);
    return value;
  }

  async borrow(ref: SourceRef, scope: Scope, task: Task): Promise<Source> {
    return (await this.hold(ref, scope, task)).source;
  }

  /** A cluster reads the files for itself, as they are now, so they must still be exactly the version. */
  async requireCurrent(view: View, task: Task): Promise<void> {
    for (const ref of sourcesOf({ view })) {
      const version = this.versionOf(ref);
      if (!version || (await (await import('./source-files')).findDrift(ref, version, task)).kind === 'none') continue;
      throw changedError(ref.locations[0]);
    }
  }

  async requireUntouched(ref: SourceRef): Promise<void> {
    await this.sources.peek(cacheKey(ref))?.requireUntouched();
  }

  markUsed(ref: SourceRef): void {
    this.sources.markUsed(cacheKey(ref));
  }

  close(): Promise<void> {
    return this.sources.close();
  }
}
