// The latest values of the series whose rows are in sight. They are asked for together, once the scrolling pauses.
import { useEffect, useEffectEvent, useState } from 'react';
import { createStore, useStore } from 'zustand';
import type { LatestValue } from '../../core/model/protocol';
import type { SourceRef } from '../../core/model/selection';
import { ask } from '../engine/client';
import { keyOf } from '../state/key';

const PAUSE_MS = 100;

export class LatestValues {
  readonly store = createStore<ReadonlyMap<string, LatestValue>>(() => new Map());
  private readonly inSight = new Set<string>();
  private asked = new Set<string>();
  private source: SourceRef | undefined;
  private timer: number | undefined;

  /** Values stay on screen until those of a new version have come. Without a source, nothing is asked for. */
  setSource(source: SourceRef | undefined): void {
    this.source = source;
    this.asked = new Set();
    this.schedule();
  }

  /** Returns the function to call when the row is out of sight. */
  watch(id: string): () => void {
    this.inSight.add(id);
    this.schedule();
    return () => {
      this.inSight.delete(id);
      this.asked.delete(id);
    };
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.fetch(), PAUSE_MS);
  }

  private async fetch(): Promise<void> {
    const { source, asked } = this;
    const series = [...this.inSight].filter((id) => !asked.has(id));
    if (!source || series.length === 0) return;
    for (const id of series) asked.add(id);
    // A failure leaves the values blank. Its cause shows in the tree and the grid, which ask the same server.
    const found = await ask('latest', { source, series }).catch(() => []);
    if (source !== this.source) return;
    const values = new Map([...this.store.getState()].filter(([id]) => this.inSight.has(id) && !series.includes(id)));
    for (const value of found) values.set(value.id, value);
    this.store.setState(values, true);
  }
}

export function useLatestValues(source: SourceRef | undefined): LatestValues {
  const [values] = useState(() => new LatestValues());
  const start = useEffectEvent(() => values.setSource(source));
  const key = keyOf(source ?? null);
  useEffect(() => {
    start();
    return () => values.setSource(undefined);
  }, [values, key]);
  return values;
}

export function useLatestValue(values: LatestValues, id: string): LatestValue | undefined {
  useEffect(() => values.watch(id), [values, id]);
  return useStore(values.store, (known) => known.get(id));
}
