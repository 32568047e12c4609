// The cells around what the grid shows, fetched one window at a time.
import { createStore } from 'zustand';
import { ByteCache } from '../../core/model/byte-cache';
import { isCancellation, toErrorRecord } from '../../core/model/errors';
import type { ErrorRecord } from '../../core/model/errors';
import { vectorByteLength } from '../../core/model/vector';
import type { Batch, Vector } from '../../core/model/vector';
import { indexesOf } from './scroll';
import type { Span } from './scroll';

export const BLOCK_ROWS = 128;
const CACHE_BYTES = 64 << 20;
const ENTRY_OVERHEAD_BYTES = 256;
/** A block of huge values counts as this much, so that what is on screen always fits and is never fetched in a loop. */
const MAX_ENTRY_BYTES = CACHE_BYTES / 1024;

export type FetchRows = (start: number, count: number, columns: number[], signal: AbortSignal) => Promise<Batch>;
export type Cell = { vector: Vector; index: number } | 'loading' | 'failed';

interface Loaded {
  /** This many rows are known to exist; with `ended`, no more do. */
  rows: number;
  ended: boolean;
  error?: ErrorRecord;
}

export class RowCache {
  /** Changes whenever cells arrive or fail. */
  readonly loaded = createStore<Loaded>(() => ({ rows: 0, ended: false }));
  private readonly vectors = new ByteCache<string, Vector>(CACHE_BYTES);
  private readonly failed = new Set<number>();
  private visible: number[] = [];
  private nearby: number[] = [];
  private columns: number[] = [];
  private running?: { block: number; controller: AbortController };

  private standIns: ByteCache<string, Vector> | undefined;

  /** The cells of `earlier`, the last version of the same view, stand in until those in sight have arrived. */
  constructor(
    private readonly fetchRows: FetchRows,
    earlier?: RowCache,
  ) {
    this.standIns = earlier?.standIns ?? earlier?.vectors;
  }

  cell(row: number, column: number): Cell {
    const block = Math.floor(row / BLOCK_ROWS);
    const key = `${block} ${column}`;
    const vector = this.vectors.get(key) ?? this.standIns?.get(key);
    if (vector && row % BLOCK_ROWS < vector.length) return { vector, index: row % BLOCK_ROWS };
    return this.failed.has(block) ? 'failed' : 'loading';
  }

  /** Replaces whatever was wanted before. `total` bounds the look-ahead. */
  want({ start, end }: Span, columns: number[], total: number): void {
    const first = Math.floor(start / BLOCK_ROWS);
    const after = Math.max(first + 1, Math.ceil(end / BLOCK_ROWS));
    this.visible = indexesOf({ start: first, end: after });
    this.nearby = [after, first - 1].filter((block) => block >= 0 && block * BLOCK_ROWS < total);
    this.columns = columns;
    if (this.running && ![...this.visible, ...this.nearby].includes(this.running.block))
      this.running.controller.abort();
    void this.fetchNext();
  }

  retry(): void {
    this.failed.clear();
    this.loaded.setState({ error: undefined });
    void this.fetchNext();
  }

  stop(): void {
    this.columns = [];
    this.running?.controller.abort();
  }

  private missingColumns(block: number): number[] {
    return this.failed.has(block) ? [] : this.columns.filter((column) => !this.vectors.get(`${block} ${column}`));
  }

  private async fetchNext(): Promise<void> {
    if (this.running) return;
    if (
      this.standIns &&
      this.columns.length > 0 &&
      this.visible.every((block) => this.missingColumns(block).length === 0)
    )
      this.standIns = undefined;
    const block = [...this.visible, ...this.nearby].find((candidate) => this.missingColumns(candidate).length > 0);
    if (block === undefined) return;
    const columns = this.missingColumns(block);
    const controller = new AbortController();
    this.running = { block, controller };
    try {
      this.keep(block, columns, await this.fetchRows(block * BLOCK_ROWS, BLOCK_ROWS, columns, controller.signal));
    } catch (error) {
      if (!controller.signal.aborted || !isCancellation(error)) {
        this.failed.add(block);
        this.standIns = undefined;
        this.loaded.setState({ error: toErrorRecord(error) });
      }
    }
    this.running = undefined;
    void this.fetchNext();
  }

  private keep(block: number, columns: number[], { length, vectors }: Batch): void {
    columns.forEach((column, at) => {
      const bytes = Math.min(MAX_ENTRY_BYTES, vectorByteLength(vectors[at]) + ENTRY_OVERHEAD_BYTES);
      this.vectors.set(`${block} ${column}`, vectors[at], bytes);
    });
    const { rows, ended } = this.loaded.getState();
    const start = block * BLOCK_ROWS;
    // An empty block marks the end only if the rows before it are known to exist.
    const isLastBlock = length === 0 ? rows === start : length < BLOCK_ROWS;
    this.loaded.setState({ rows: length > 0 ? Math.max(rows, start + length) : rows, ended: ended || isLastBlock });
  }
}
