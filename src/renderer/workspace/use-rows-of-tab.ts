// The engine's answers about a tab's view: its columns and how many rows it has.
import { useEffect, useEffectEvent, useState } from 'react';
import type { ErrorRecord } from '../../core/model/errors';
import { pickState, ROOT_ID } from '../../core/model/picks';
import { isJob } from '../../core/model/protocol';
import type { ViewInfo } from '../../core/model/protocol';
import type { View } from '../../core/model/selection';
import type { Progress } from '../../core/model/task';
import { useRequest } from '../engine/use-request';
import { isRefreshOf } from '../engine/versions';
import { refreshTouched } from '../follow/refresh';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { appliedRefinement } from '../state/refinement';
import { isRefined, viewOf } from '../state/tab';
import type { Tab } from '../state/tab';

const MORE_ROWS = 5000;

export interface Shown {
  key: string;
  view: View;
  info: ViewInfo;
}

/** A flat file that is still being read through. */
export interface Reading {
  progress?: Progress;
  cancel(): void;
}

export interface TabRows {
  reading?: Reading;
  /** How far the engine is with what the next rows wait for. */
  progress?: Progress;
  /** The selection, before any SQL, filter or order. */
  selection?: ViewInfo;
  /** The selection or result that the filters and order are applied to, once it is known. */
  unrefined?: ViewInfo;
  /** While the next selection loads, this is still the last one, and `stale`. */
  shown?: Shown;
  stale: boolean;
  nothingTicked: boolean;
  isQuery: boolean;
  running: boolean;
  /** The text that names the wait. */
  activity: 'running' | 'sorting' | 'sortingRest' | 'filtering' | 'counting' | 'loading';
  error?: ErrorRecord;
  count: { rows: number; exact: boolean; counting: boolean };
  tookMs?: number;
  cancel(): void;
  retry(): void;
  /** Asks a server for more than these rows. */
  fetchBeyond(rows: number): void;
}

/** Whether the view begins with the file's first rows, which can then be shown before the others have been read. */
function beginsAsSaved(view: View): boolean {
  const { form, from, to, picks } = view.selection;
  return form === 'rows' && !from && !to && !picks?.length && !isJob('describe', { view });
}

function activityOf({ sql, sort, filters }: View, isOpening: boolean): TabRows['activity'] {
  if (sort) return isOpening ? 'sorting' : 'sortingRest';
  if (filters) return 'filtering';
  if (sql) return 'running';
  return isOpening ? 'loading' : 'counting';
}

/** A newer version of the same view keeps its key, and so its grid. Equal columns stay the very same object. */
function showAfter(last: Shown | undefined, view: View, info: ViewInfo): Shown {
  if (last?.info === info) return last;
  if (!last || !isRefreshOf({ view: last.view }, { view })) return { key: keyOf(view), view, info };
  const hasSameColumns = keyOf([info.fields, info.clock]) === keyOf([last.info.fields, last.info.clock]);
  const { fields, clock } = hasSameColumns ? last.info : info;
  return { key: last.key, view, info: Object.assign(info, { fields, clock }) };
}

/** Refreshes the tabs of a server once a statement that may have changed its data has ended, in whatever way. */
function useRefreshAfterWrite({ sql, source }: Tab, hasEnded: boolean): void {
  const run = sql?.confirmed && hasEnded ? sql.run : undefined;
  const refresh = useEffectEvent(() => refreshTouched(source.locations[0]));
  useEffect(() => {
    if (run !== undefined) refresh();
  }, [run]);
}

export function useRowsOfTab(tab: Tab, isOpen: boolean, reading: Reading | undefined): TabRows {
  const options = { notify: linkOf(tab).noteView };
  const firstRows = (reading && beginsAsSaved(viewOf(tab))) || undefined;
  const nothingTicked = pickState(tab.selection.picks, ROOT_ID) === false;
  const plain = { source: tab.source, selection: tab.selection, firstRows };
  const selection = useRequest('describe', isOpen && !nothingTicked ? { view: plain } : undefined, options);
  const result = useRequest('describe', isOpen && tab.sql ? { view: { ...plain, sql: tab.sql } } : undefined, options);
  const unrefined = tab.sql ? result : selection;
  const view = { ...viewOf(tab), ...appliedRefinement(tab, unrefined.reply), firstRows };
  const isQuery = isJob('describe', { view });
  const refined = useRequest('describe', isRefined(view) ? { view } : undefined, options);
  const described = isRefined(view) ? refined : unrefined;

  const [last, setLast] = useState<Shown>();
  const fresh = described.reply && showAfter(last, described.answered!.view, described.reply);
  if (fresh && fresh !== last) setLast(fresh);
  const keepLast = !isQuery && !nothingTicked && !described.error && last && !isJob('describe', last);
  const shown = fresh ?? (keepLast ? last : undefined);

  const [beyond, setBeyond] = useState({ key: '', rows: 0 });
  const known = beyond.key === shown?.key ? beyond.rows : 0;
  const count = useRequest(
    'count',
    shown && { view: shown.view, atLeast: known ? known + MORE_ROWS : undefined },
    options,
  );
  const found = count.progress?.found ?? 0;

  useRefreshAfterWrite(tab, !described.loading && !count.loading);

  const isComplete = !shown?.view.firstRows;
  return {
    reading,
    progress: described.progress ?? count.progress,
    selection: nothingTicked || selection.error || !isComplete ? undefined : selection.latest,
    unrefined: unrefined.reply,
    shown,
    stale: !fresh,
    nothingTicked: nothingTicked && !tab.sql,
    isQuery,
    activity: activityOf(view, described.loading),
    running: described.loading || count.loading,
    error: described.error ?? count.error,
    count: {
      rows: count.reply?.rows ?? Math.max(known, found),
      exact: isComplete && (count.reply?.exact ?? false),
      counting: count.loading,
    },
    tookMs:
      known || !isComplete || described.tookMs === undefined || count.tookMs === undefined
        ? undefined
        : described.tookMs + count.tookMs,
    cancel: (described.loading ? described : count).cancel,
    retry: (isQuery || described.error ? described : count).retry,
    fetchBeyond: (rows) =>
      isComplete &&
      count.reply &&
      count.reply.rows > known &&
      setBeyond({ key: shown!.key, rows: Math.max(rows, count.reply.rows) }),
  };
}
