import { useEffect, useEffectEvent, useState } from 'react';
import { useStore } from 'zustand';
import type { ErrorRecord } from '../../core/model/errors';
import type { View } from '../../core/model/selection';
import type { Field } from '../../core/model/types';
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

interface OpenView extends Omit<Rows, 'loaded'> {
  view: View;
  fields: readonly Field[];
}

/** The cells of a view, which are asked for again when the engine restarts. `view` changes only to a newer version. */
export function useRows(view: View, fields: readonly Field[], link: Link): Rows {
  function open(earlier?: OpenView): OpenView {
    const fetchRows = rowFetcherFor(view, link.noteView);
    const cache = new RowCache(fetchRows, earlier?.fields === fields ? earlier.cache : undefined);
    return { view, fields, fetchRows, cache };
  }
  const [last, setLast] = useState(open);
  const current = last.view === view ? last : open(last);
  if (current !== last) setLast(current);
  const { cache, fetchRows } = current;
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
