import { useEffect, useState } from 'react';
import { keyOf } from '../state/key';

/** Drawing would hold up the grid's rows, so the chart follows the ticks once they have rested for this long. */
const REST_MS = 150;

/**
 * The series to chart. Where they only follow the ticks, a change of them waits a moment. It does not if the user has
 * chosen them, or if the table has changed too.
 */
export function useSuggestedSeries(ids: string[], followsTicks: boolean, table: string | undefined): string[] {
  const idsKey = keyOf(ids);
  const [rested, setRested] = useState({ idsKey, table });
  const waits = followsTicks && rested.table === table;
  if (!waits && (rested.idsKey !== idsKey || rested.table !== table)) setRested({ idsKey, table });
  useEffect(() => {
    if (rested.idsKey === idsKey) return undefined;
    const timer = setTimeout(() => setRested({ idsKey, table }), REST_MS);
    return () => clearTimeout(timer);
  }, [rested, idsKey, table]);
  return waits ? (JSON.parse(rested.idsKey) as string[]) : ids;
}
