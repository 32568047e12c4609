// The engine's answers about a tab's view: its columns and how many rows it has.
import { useEffect, useEffectEvent, useState } from 'react';
import type { ErrorRecord } from '../../core/model/errors';
import { isFirstFiles } from '../../core/model/first-files';
import { usesFormulas } from '../../core/model/formulas';
import { pickState, ROOT_ID } from '../../core/model/picks';
import { isJob } from '../../core/model/protocol';
import type { ViewInfo } from '../../core/model/protocol';
import { isResampled } from '../../core/model/resampling';
import type { SourceRef, View } from '../../core/model/selection';
import type { Progress } from '../../core/model/task';
import { useRequest } from '../engine/use-request';
import type { Answer } from '../engine/use-request';
import { isRefreshOf } from '../engine/versions';
import { refreshTouched } from '../follow/refresh';
import { keyOf } from '../state/key';
import { linkOf } from '../state/link';
import { appliedRefinement } from '../state/refinement';
import { isPreliminary, isRefined, viewOf } from '../state/tab';
import type { Tab } from '../state/tab';

const MORE_ROWS = 5000;

export interface Shown {
  key: string;
  view: View;
  info: ViewInfo;
}

/** A flat file that is still being read through, or a folder that is still being opened. */
export interface Reading {
  /** For a folder: the source that is shown meanwhile. */
  firstFiles?: SourceRef;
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
  /** Whether the tree or the rows are still those of a folder's first files. */
  isOfFirstFiles: boolean;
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

/**
 * The answer about the first files of a folder, unless it could mislead: what fails for them may work for the whole,
 * and they cannot tell which filters apply. The rows then wait for the whole.
 */
function unlessMisleading(answer: Answer<'describe'>, tab: Tab): Answer<'describe'> {
  const misleads = isFirstFiles(answer.answered?.view.source) && (answer.error ?? (!tab.sql && isRefined(tab)));
  return misleads ? { ...answer, reply: undefined, error: undefined, loading: true } : answer;
}

/** How many rows the view has in a folder's first files. The whole has at least as many, so the grid keeps its place. */
function useRowsOfFirstFiles(shown: Shown | undefined): number {
  const key = shown && keyOf([shown.key, shown.view.selection]);
  const [counted, setCounted] = useState<{ key?: string; rows: number }>({ rows: 0 });
  const { reply } = useRequest('count', shown && isFirstFiles(shown.view.source) ? { view: shown.view } : undefined);
  if (reply && (counted.key !== key || counted.rows !== reply.rows)) setCounted({ key, rows: reply.rows });
  return counted.key === key ? counted.rows : 0;
}

export function useRowsOfTab(tab: Tab, isOpen: boolean, reading: Reading | undefined): TabRows {
  const options = { notify: linkOf(tab).noteView };
  const firstRows = (reading && !reading.firstFiles && beginsAsSaved(viewOf(tab))) || undefined;
  const nothingTicked = pickState(tab.selection.picks, ROOT_ID) === false;
  const plain = { source: tab.source, selection: tab.selection, firstRows };
  // The first files of a folder may hold only a part of a bucket, or of what a formula is computed from.
  const isComputed = isResampled(tab.selection) || usesFormulas(tab.selection);
  const atHand = { ...plain, source: (!isComputed && reading?.firstFiles) || tab.source };
  const answer = useRequest('describe', isOpen && !nothingTicked ? { view: atHand } : undefined, options);
  const selection = unlessMisleading(answer, tab);
  const result = useRequest('describe', isOpen && tab.sql ? { view: { ...plain, sql: tab.sql } } : undefined, options);
  const unrefined = tab.sql ? result : selection;
  const view = { ...viewOf(tab), ...appliedRefinement(tab, unrefined.reply), firstRows };
  const isQuery = isJob('describe', { view });
  const refined = useRequest('describe', isRefined(view) ? { view } : undefined, options);
  const described = isRefined(view) ? refined : unrefined;

  const [last, setLast] = useState<Shown>();
  const fresh = described.reply && showAfter(last, described.answered!.view, described.reply);
  if (fresh && fresh !== last) setLast(fresh);
  const awaitsWhole = isRefined(tab) && isFirstFiles(last?.view.source);
  const keepLast = !isQuery && !nothingTicked && !described.error && !awaitsWhole && last && !isJob('describe', last);
  const shown = fresh ?? (keepLast ? last : undefined);

  const [beyond, setBeyond] = useState({ key: '', rows: 0 });
  const known = beyond.key === shown?.key ? beyond.rows : 0;
  const hasFirstFiles = isFirstFiles(shown?.view.source);
  const count = useRequest(
    'count',
    shown && !hasFirstFiles ? { view: shown.view, atLeast: known ? known + MORE_ROWS : undefined } : undefined,
    options,
  );
  const found = Math.max(useRowsOfFirstFiles(shown), count.progress?.found ?? 0);

  useRefreshAfterWrite(tab, !described.loading && !count.loading);

  const isComplete = !shown || !isPreliminary(shown.view);
  // Until a folder is open, it is the opening that its rows wait for.
  const opening = reading?.firstFiles && reading;
  const awaited = described.loading ? described : count;
  return {
    reading,
    progress: opening?.progress ?? described.progress ?? count.progress,
    selection: nothingTicked || selection.error || shown?.view.firstRows ? undefined : selection.latest,
    unrefined: unrefined.reply,
    shown,
    stale: !fresh,
    isOfFirstFiles: hasFirstFiles || opening !== undefined,
    nothingTicked: nothingTicked && !tab.sql,
    isQuery,
    activity: activityOf(awaitsWhole ? viewOf(tab) : view, described.loading),
    running: described.loading || count.loading,
    error: described.error ?? count.error,
    count: {
      rows: count.reply?.rows ?? Math.max(known, found),
      exact: isComplete && (count.reply?.exact ?? false),
      counting: count.loading || hasFirstFiles,
    },
    tookMs:
      known || !isComplete || described.tookMs === undefined || count.tookMs === undefined
        ? undefined
        : described.tookMs + count.tookMs,
    cancel: (opening && !isQuery ? opening : awaited).cancel,
    retry: (isQuery || described.error ? described : count).retry,
    fetchBeyond: (rows) =>
      isComplete &&
      count.reply &&
      count.reply.rows > known &&
      setBeyond({ key: shown!.key, rows: Math.max(rows, count.reply.rows) }),
  };
}
