// The versions of sources that the page has been given. A request names one by its id, and an engine that does not
// know it yet, or any longer, is told.
import { ByteCache } from '../../core/model/byte-cache';
import type { View } from '../../core/model/selection';
import { sourcesOf, versionBytes } from '../../core/model/version';
import type { SourceVersion } from '../../core/model/version';
import { keyOf } from '../state/key';

const LIMIT_BYTES = 64 << 20;

/** Those that tabs hold are looked up whenever one is added, so only versions that no tab shows are dropped. */
const versions = new ByteCache<string, SourceVersion>(LIMIT_BYTES);

export const findVersion = (id: string | undefined): SourceVersion | undefined => versions.get(id ?? '');

export const rememberVersion = (version: SourceVersion): void =>
  versions.set(version.id, version, Math.min(LIMIT_BYTES / 16, versionBytes(version)));

/** The known versions that a request names. */
export const versionsOf = (request: object): SourceVersion[] =>
  sourcesOf(request).flatMap(({ version }) => findVersion(version) ?? []);

/** A refresh also moves a time range that counts from now. */
const CHANGED_BY_REFRESH = new Set(['version', 'from', 'to']);

const keyAcrossVersions = (request: object): string =>
  keyOf(
    JSON.parse(keyOf(request), (name, value: unknown) => (CHANGED_BY_REFRESH.has(name) ? undefined : value)) as unknown,
  );

/** Equal for requests that need not be sent again. A statement that changes data is not, whatever version comes next. */
export const requestKey = (request: { view?: View }): string =>
  request.view?.sql?.confirmed ? keyAcrossVersions(request) : keyOf(request);

/** Whether a request asks the same as the one before it, but of another version of its source. */
export function isRefreshOf(before: object | undefined, now: object | undefined): boolean {
  if (!before || !now) return false;
  const [old, fresh] = [before, now].map((request) => keyOf(sourcesOf(request).map(({ version }) => version)));
  return old !== fresh && keyAcrossVersions(before) === keyAcrossVersions(now);
}
