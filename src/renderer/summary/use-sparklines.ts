// Fetches the sparklines of the rows in sight, as very small charts.
import { useState } from 'react';
import type { ErrorRecord } from '../../core/model/errors';
import type { View } from '../../core/model/selection';
import { idOfSeries } from '../../core/model/summary';
import type { SeriesSummary } from '../../core/model/summary';
import type { TimeRange } from '../../core/model/time';
import { useRequest } from '../engine/use-request';
import { keyOf } from '../state/key';
import { PICTURE_PX, sparklinePath } from './pictures';

/** Rows that are only scrolled past are not drawn. */
const REST_MS = 60;
const MAX_KEPT = 2000;
/** Stored series are drawn about this many points at a time, so that the first lines do not wait for the last. */
const POINTS_AT_ONCE = 10_000_000;
/** The marks of a text cannot come from statistics, and more than this many would only make a solid bar. */
const MAX_MARKED_POINTS = 100_000;

const isWorthDrawing = ({ count, min }: SeriesSummary): boolean =>
  count > 0 && (min !== undefined || count <= MAX_MARKED_POINTS);

/** A chart is of the tree or of one table. A flat file or a server is read anew for each, and so gets few. */
function nextBatch(missing: SeriesSummary[], isStored: boolean): SeriesSummary[] {
  const batch: SeriesSummary[] = [];
  let points = 0;
  for (const series of missing.filter(({ table }) => table === missing[0].table)) {
    batch.push(series);
    points += series.count;
    if (isStored && points >= POINTS_AT_ONCE) break;
  }
  return batch;
}

export interface Sparklines {
  pathOf(series: SeriesSummary): string | undefined;
  error?: ErrorRecord;
  retry(): void;
}

/** The line of an older version of the source stays until the new one has come. */
type Drawn = ReadonlyMap<string, { edition: string; path: string }>;

export function useSparklines(
  { source, selection }: View,
  range: TimeRange | undefined,
  inSight: readonly SeriesSummary[],
  isStored: boolean,
): Sparklines {
  const [drawn, setDrawn] = useState<Drawn>(new Map());
  const edition = keyOf([source.version, range]);
  const missing = inSight.filter(
    (series) => isWorthDrawing(series) && drawn.get(idOfSeries(series))?.edition !== edition,
  );
  const ids = nextBatch(missing, isStored).map(idOfSeries);
  const view = { source, selection: { ...selection, table: selection.table ?? missing[0]?.table } };
  const request = range && ids.length > 0 ? { view, series: ids, range, widthPx: PICTURE_PX } : undefined;
  const { reply, loading, answered, error, retry } = useRequest('chart', request, { delayMs: REST_MS });
  if (reply && range && !loading && keyOf(answered) === keyOf(request)) {
    const paths = new Map(reply.series.map((series) => [series.id, sparklinePath(series, range)]));
    const fresh = ids.map((id) => [id, { edition, path: paths.get(id) ?? '' }] as const);
    setDrawn(new Map([...[...drawn].slice(-MAX_KEPT), ...fresh]));
  }
  return { pathOf: (series) => drawn.get(idOfSeries(series))?.path, error, retry };
}
