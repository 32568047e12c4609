// The keys by which the engine knows the sources and views that it has open.
import { isResampled } from '../model/resampling';
import type { View } from '../model/selection';
import { withoutVersion } from '../model/version';

/** The same text for equal descriptions, whatever the order of their keys. */
export const cacheKey = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );

export const isRefined = ({ filters, sort }: View): boolean => Boolean(filters?.length || sort);
/** Whether a view has all the rows of its selection, and no others. Their order does not matter. */
export const isSelection = ({ sql, summary, filters }: View): boolean => !sql && !summary && !filters?.length;
/** Whether a view is a selection of series as the source holds them. */
export const isPlain = (view: View): boolean => isSelection(view) && !isResampled(view.selection);

export const withoutRefinement = ({ source, selection, sql, summary, firstRows }: View): View => ({
  source,
  selection,
  sql,
  summary,
  firstRows,
});

/** A statement that may change data has one result, whatever versions of its source come after it. */
export function viewKey(asked: View): string {
  const view = asked.sql?.confirmed ? { ...asked, source: withoutVersion(asked.source) } : asked;
  return cacheKey(view.source) + cacheKey(isRefined(view) ? view : withoutRefinement(view));
}
