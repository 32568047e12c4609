// Keeps the grid's place in time: from one view to the next, and together with the chart.
import { useEffect, useEffectEvent, useRef } from 'react';
import { isFirstFiles } from '../../core/model/first-files';
import type { View } from '../../core/model/selection';
import { ask } from '../engine/client';
import type { Link } from '../state/link';
import { reportError } from '../state/toasts';
import { isWithin } from './cells';
import type { RowCache } from './row-cache';
import type { Span } from './scroll';

export interface Jump {
  row: number;
  select?: boolean;
  focus?: boolean;
}

interface Options {
  view: View;
  link: Link;
  cache: RowCache;
  timeColumn: number | undefined;
  visible: Span;
  /** The row of the cell that has the focus. */
  focusRow: number;
  /** Whether the grid opens at the time where the tab's last grid was. */
  opensAtLastTime: boolean;
  jump(to: Jump): void;
}

/** Returns what to call when the user moves the grid. */
export function useTimePlace(options: Options): () => void {
  const { view, link, cache, timeColumn, visible, focusRow, opensAtLastTime, jump } = options;
  // Only the user's own moves are passed on. Going to a time must not shift that time, nor pan the chart that asked.
  const movedByUser = useRef(false);
  const locating = useRef<AbortController>(undefined);

  function timeAt(row: number): bigint | undefined {
    if (timeColumn === undefined || row < 0) return undefined;
    const cell = cache.cell(row, timeColumn);
    return typeof cell === 'object' && cell.vector.kind === 'i64' ? cell.vector.values[cell.index] : undefined;
  }

  const goTo = useEffectEvent((time: bigint, how?: Omit<Jump, 'row'>) => {
    if (timeColumn === undefined) return;
    locating.current?.abort();
    locating.current = new AbortController();
    const { signal } = locating.current;
    movedByUser.current = false;
    link.place.time = time;
    ask('locate', { view, time }, { signal, notify: link.noteView }).then((row) => jump({ ...how, row }), reportError);
  });
  useEffect(() => {
    if (opensAtLastTime && link.place.time !== undefined) goTo(link.place.time);
    const unsubscribe = link.subscribe((now, before) => {
      if (now.goTo && now.goTo !== before.goTo) goTo(now.goTo.time, now.goTo);
    });
    return () => {
      unsubscribe();
      locating.current?.abort();
      link.setState({ gridRange: undefined });
    };
  }, [link, opensAtLastTime]);

  // A time that was looked for in a folder's first files may lie in the others.
  const hasFirstFiles = isFirstFiles(view.source);
  const hadFirstFiles = useRef(hasFirstFiles);
  useEffect(() => {
    const { time } = link.place;
    if (hadFirstFiles.current && !hasFirstFiles && !movedByUser.current && time !== undefined) goTo(time);
    hadFirstFiles.current = hasFirstFiles;
  }, [link, hasFirstFiles]);

  const from = timeAt(visible.start);
  const to = timeAt(visible.end - 1);
  const atTop = visible.start === 0;
  const focusTime = isWithin(visible, focusRow) ? timeAt(focusRow) : undefined;
  useEffect(() => {
    if (from === undefined || to === undefined) return;
    if (movedByUser.current) link.place.time = atTop ? undefined : from;
    link.setState({ gridRange: { from, to }, ...(movedByUser.current && { gridTime: focusTime ?? from }) });
  }, [link, from, to, atTop, focusTime]);

  return () => {
    movedByUser.current = true;
    locating.current?.abort();
  };
}
