// The chart zooms through its tab's link, many times a second. The tab itself is told at the start and the end of each
// gesture, so that a drag or a run of wheel turns is one step for Back, and the last zoom is stored.
import { useLayoutEffect } from 'react';
import { keyOf } from './key';
import { linkOf } from './link';
import { adjustTab, tabWithId, updateTab, useApp } from './store';
import { storedRange, restoredRange } from './stored-range';
import type { Tab } from './tab';

/** Turns of the wheel that are closer together than this are one gesture. */
const PAUSE_MS = 500;

/** Keeps the link's zoom and the tab's alike, and returns what stops that. */
function connectZoom(id: number): () => void {
  const link = linkOf({ id });
  /** The zoom that the tab was last seen with, or given. */
  let stored: Tab['zoom'];
  let isInGesture = false;
  let isPointerDown = false;
  let timer: number | undefined;

  function chartZoom(): Tab['zoom'] {
    const { zoom } = link.getState();
    return zoom && storedRange(zoom);
  }
  function store(change: typeof updateTab): void {
    const zoom = chartZoom();
    if (keyOf(zoom) === keyOf(stored)) return;
    stored = zoom;
    change(id, { zoom });
  }
  function endGesture(): void {
    clearTimeout(timer);
    if (isInGesture) store(adjustTab);
    isInGesture = false;
  }
  function onChartZoom(): void {
    if (!isInGesture && keyOf(chartZoom()) === keyOf(stored)) return;
    if (!isInGesture) store(updateTab);
    isInGesture = true;
    clearTimeout(timer);
    timer = window.setTimeout(() => isPointerDown || endGesture(), PAUSE_MS);
  }
  function onTabChange(): void {
    const zoom = tabWithId(id)?.zoom;
    if (zoom === stored) return;
    stored = zoom;
    isInGesture = false;
    const range = zoom && restoredRange(zoom);
    if (range) link.place.time = range.from;
    link.setState({ zoom: range, ...(range && { goTo: { time: range.from } }) });
  }
  function onInput(event: Event): void {
    if (event instanceof KeyboardEvent && event.repeat) return;
    if (event instanceof PointerEvent) isPointerDown = event.type === 'pointerdown';
    endGesture();
  }

  onTabChange();
  link.endGesture = endGesture;
  link.slideZoom = (zoom) => {
    stored = storedRange(zoom);
    link.setState({ zoom });
    adjustTab(id, { zoom: stored });
  };
  const listening = new AbortController();
  for (const type of ['pointerdown', 'pointerup', 'pointercancel', 'keydown', 'beforeunload'])
    addEventListener(type, onInput, { capture: true, signal: listening.signal });
  const stops = [
    link.subscribe((now, before) => now.zoom !== before.zoom && onChartZoom()),
    useApp.subscribe(onTabChange),
  ];
  return () => {
    endGesture();
    listening.abort();
    stops.forEach((stop) => stop());
  };
}

export function useStoredZoom({ id }: Tab): void {
  useLayoutEffect(() => connectZoom(id), [id]);
}
