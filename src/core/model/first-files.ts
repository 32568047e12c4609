// A version that holds only the first files of another. The window shows it while a folder of many files is opening.
import { folderFormat, formatAt } from './kinds';
import type { SourceRef } from './selection';
import type { SourceVersion } from './version';

export const FIRST_FILES = 4;
/** Up to this many files are opened together, so their first ones would be ready no sooner. */
const FEW_FILES = 16;
const ID_SUFFIX = ' first files';

/** Whether a source stands for only its first files, so that nothing about it is a total. */
export const isFirstFiles = (source: SourceRef | undefined): boolean => Boolean(source?.version?.endsWith(ID_SUFFIX));

/** The locations of a version's files of series, without the files that lie beside those. */
export const seriesFilesOf = ({ files = [] }: SourceVersion): string[] =>
  files.map(({ location }) => location).filter((location) => formatAt(location) === folderFormat);

/** Each file keeps those beside it, such as its deletions. Undefined for a version of few files. */
export function firstFilesOf(version: SourceVersion): SourceVersion | undefined {
  const all = seriesFilesOf(version);
  if (all.length <= FEW_FILES) return undefined;
  const suffixes = ['', ...(folderFormat.sideSuffixes ?? [])];
  const wanted = new Set(all.slice(0, FIRST_FILES).flatMap((location) => suffixes.map((end) => location + end)));
  return {
    ...version,
    id: version.id + ID_SUFFIX,
    files: version.files!.filter(({ location }) => wanted.has(location)),
  };
}
