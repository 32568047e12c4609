// Finds a value that the top rows of a sort are sure to reach, so that a scan can skip the pages that do not.
import type { Span, SpanWalk } from '../model/series';
import type { Predicate, ScanRequest, TopRows } from '../model/table';
import type { Task } from '../model/task';
import { intersect, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import { VECTOR_KIND } from '../model/types';
import type { FixedVector } from '../model/vector';
import { pace } from '../storage/pace';
import type { Layout } from './layout';
import { Pruner } from './prune';
import type { SeriesView } from './scan';

type Value = number | bigint;

/** A chunk or page with statistics. None of its values comes before `best` in the sort. */
interface Candidate extends Pick<SpanWalk, 'device' | 'series' | 'range'> {
  best: Value;
}

/** Whether pruning leaves exactly the rows that meet the predicate, and not merely those that might. */
function prunesExactly(predicate: Predicate, layout: Layout, sorted: number): boolean {
  if (predicate.kind === 'unknown') return false;
  if ('terms' in predicate) return predicate.terms.every((term) => prunesExactly(term, layout, sorted));
  const { kind } = layout.columns[predicate.column];
  if (kind === 'label') return predicate.kind !== 'compare' || ['=', '<>'].includes(predicate.operator);
  // Only the rows that have a value in the sorted column are counted, so for them that test is always true.
  return kind === 'time' || (predicate.column === sorted && predicate.kind === 'not-null');
}

class TopSearch {
  private values: Value[] = [];
  /** As many values as are wanted have been seen that equal this or come before it. */
  bound: Value | undefined;

  constructor(
    private readonly view: SeriesView,
    private readonly top: TopRows,
    private readonly task: Task,
  ) {}

  private readonly compare = (a: Value, b: Value): number =>
    (Number(a > b) - Number(a < b)) * (this.top.descending ? -1 : 1);

  private improves(value: Value): boolean {
    return this.bound === undefined || (this.top.descending ? value > this.bound : value < this.bound);
  }

  /** Spans without statistics are left out, since the scan has to decode them in any case. */
  async list(place: Omit<Candidate, 'best'>, level: 'chunks' | 'pages'): Promise<Candidate[]> {
    const decide: SpanWalk['decide'] = ({ statistics }) => (statistics && level === 'chunks' ? 'take' : 'split');
    const found: Candidate[] = [];
    for await (const piece of this.view.store.spans({ ...place, statistics: true, decide }, this.task)) {
      const span = piece as Span;
      const best = span.statistics?.[this.top.descending ? 'max' : 'min'];
      if (best !== undefined) found.push({ ...place, range: intersect(span, place.range), best });
      await pace(this.task);
    }
    return found;
  }

  /** The most promising first, for as long as they can improve the bound. */
  private *promising(candidates: Candidate[]): Generator<Candidate> {
    for (const candidate of candidates.sort((a, b) => this.compare(a.best, b.best))) {
      if (!this.improves(candidate.best)) return;
      yield candidate;
    }
  }

  private async decode({ device, series, range }: Candidate): Promise<void> {
    const { count } = this.top;
    const walk: SpanWalk = { device, series, range, statistics: false, decide: () => 'open' };
    for await (const piece of this.view.store.spans(walk, this.task))
      if ('times' in piece)
        for (const value of (piece.vectors[0] as FixedVector).values) if (this.improves(value)) this.values.push(value);
    if (this.values.length < count) return;
    this.values = this.values.sort(this.compare).slice(0, count);
    this.bound = this.values[count - 1];
  }

  async search(chunks: Candidate[]): Promise<void> {
    for (const chunk of this.promising(chunks))
      for (const page of this.promising(await this.list(chunk, 'pages'))) {
        await this.decode(page);
        await pace(this.task);
      }
  }
}

/** Adds to a request's predicate what statistics can tell about its `top` rows. */
export async function narrowToTop(view: SeriesView, request: ScanRequest, task: Task): Promise<ScanRequest> {
  const { layout, store } = view;
  const { top, predicate } = request;
  const column = top && layout.columns[top.column];
  if (!top || column?.kind !== 'values' || VECTOR_KIND[column.field.type] === 'bytes') return request;
  if (predicate && !prunesExactly(predicate, layout, top.column)) return request;
  const search = new TopSearch(view, top, task);
  const pruner = new Pruner(store, layout, task);
  const whole = unite([view.range]);
  const chunks: Candidate[][] = [];
  for (const { device, series } of column.cells) {
    const ranges: TimeRange[] = predicate ? await pruner.ranges(predicate, whole, device) : whole;
    for (const range of ranges)
      chunks.push(await search.list({ device: layout.devices[device].index, series, range }, 'chunks'));
  }
  await search.search(chunks.flat());
  if (search.bound === undefined) return request;
  const operator = top.descending ? '>=' : '<=';
  const reachesBound: Predicate = { kind: 'compare', column: top.column, operator, value: search.bound };
  return { ...request, predicate: predicate ? { kind: 'and', terms: [predicate, reachesBound] } : reachesBound };
}
