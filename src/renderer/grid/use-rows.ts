import { useEffect, useEffectEvent, useMemo } from 'react';
import { useStore } from 'zustand';
import type { ErrorRecord } from '../../core/model/errors';
import type { View } from '../../core/model/selection';
import { engineFor, useRestarts } from '../engine/client';
import type { Link } from '../state/link';
import { rowFetcherFor } from './fetch-rows';
import { RowCache } from './row-cache';
import type { FetchRows } from './row-cache';

export interface Rows {
  cache: RowCache;
  fetchRows: FetchRows;
  loaded: { rows: number; ended: boolean; error?: ErrorRecord };
}

/** The cells of a view, which are asked for again when the engine restarts. `view` must not change. */
export function useRows(view: View, link: Link): Rows {
  const { cache, fetchRows } = useMemo(() => {
    const fetchRows = rowFetcherFor(view, link.noteView);
    return { fetchRows, cache: new RowCache(fetchRows) };
  }, [view, link]);
  const restarts = useRestarts(({ browse }) => browse);
  const recover = useEffectEvent(() => {
    if (engineFor('rows', { view }) === 'browse') cache.retry();
  });
  useEffect(() => {
    // Wait for the requests that died with the engine to fail.
    const timer = setTimeout(() => recover());
    return () => clearTimeout(timer);
  }, [restarts]);
  useEffect(() => () => cache.stop(), [cache]);
  return { cache, fetchRows, loaded: useStore(cache.loaded) };
}
