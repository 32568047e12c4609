// Turns a predicate into the stretches of time in which it can be true, from statistics alone.
import type { SeriesStore, Span } from '../model/series';
import type { Comparison, Predicate } from '../model/table';
import type { Task } from '../model/task';
import { hull, intersectAll, MAX_TIME, MIN_TIME, unite } from '../model/time';
import type { TimeRange } from '../model/time';
import type { Cell, Layout } from './layout';

type Leaf = Extract<Predicate, { column: number }>;

function timesWhere(operator: Comparison, time: bigint): TimeRange[] {
  const before = operator.includes('<') ? [{ from: MIN_TIME, to: time - 1n }] : [];
  const at = operator.includes('=') ? [{ from: time, to: time }] : [];
  const after = operator.includes('>') ? [{ from: time + 1n, to: MAX_TIME }] : [];
  return unite([...before, ...at, ...after]);
}

function labelMayMatch(leaf: Leaf, label: string | null): boolean {
  if (leaf.kind !== 'compare') return (leaf.kind === 'null') === (label === null);
  if (label === null) return false;
  // Only = and <> can rule out a label, because JavaScript and DuckDB order text differently.
  return leaf.operator === '=' ? label === leaf.value : leaf.operator !== '<>' || label !== leaf.value;
}

/** Whether none, some or all of a span's values can meet a comparison. */
function decideFromStatistics(
  { statistics }: Span,
  operator: Comparison,
  value: number | bigint,
): 'skip' | 'split' | 'take' {
  if (!statistics) return 'take';
  const { min, max } = statistics;
  const outcomes = { '<': min < value, '=': min <= value && value <= max, '>': max > value };
  const possible = Object.entries(outcomes).flatMap(([sign, occurs]) => (occurs ? [operator.includes(sign)] : []));
  if (!possible.includes(true)) return 'skip';
  return possible.includes(false) ? 'split' : 'take';
}

export class Pruner {
  private readonly cellsByDevice = new Map<number, Map<number, Cell>>();

  constructor(
    private readonly store: SeriesStore,
    private readonly layout: Layout,
    private readonly task: Task,
  ) {}

  /** The parts of `within` that may hold matching rows: of one device in the narrow form, of all in the wide. */
  async ranges(predicate: Predicate, within: TimeRange[], device?: number): Promise<TimeRange[]> {
    if (within.length === 0 || predicate.kind === 'unknown') return within;
    if ('column' in predicate) return this.leafRanges(predicate, within, device);
    if (predicate.kind === 'or') {
      const found: TimeRange[][] = [];
      for (const term of predicate.terms) found.push(await this.ranges(term, within, device));
      return unite(found.flat());
    }
    // Times and labels go first: they cost no read, and leave less for the others to look at.
    const reads = (term: Predicate): number =>
      Number(!('column' in term) || this.layout.columns[term.column].kind === 'values');
    for (const term of predicate.terms.toSorted((a, b) => reads(a) - reads(b)))
      within = await this.ranges(term, within, device);
    return within;
  }

  private async leafRanges(leaf: Leaf, within: TimeRange[], device: number | undefined): Promise<TimeRange[]> {
    const column = this.layout.columns[leaf.column];
    if (column.kind === 'label') return labelMayMatch(leaf, column.labels[device!]) ? within : [];
    if (column.kind === 'time') {
      if (leaf.kind === 'compare') return intersectAll(within, timesWhere(leaf.operator, BigInt(leaf.value)));
      return leaf.kind === 'null' ? [] : within;
    }
    if (leaf.kind === 'null') return within;
    if (!this.cellsByDevice.has(leaf.column))
      this.cellsByDevice.set(leaf.column, new Map(column.cells.map((cell) => [cell.device, cell])));
    const cell = device === undefined ? column.cells[0] : this.cellsByDevice.get(leaf.column)!.get(device);
    return cell ? intersectAll(within, await this.valueRanges(leaf, cell, hull(within)!)) : [];
  }

  private async valueRanges(leaf: Leaf, { device, series }: Cell, range: TimeRange): Promise<TimeRange[]> {
    const bound =
      leaf.kind === 'compare' && typeof leaf.value !== 'string' && !Number.isNaN(leaf.value) ? leaf : undefined;
    const value = typeof bound?.value === 'bigint' ? bound.value : Number(bound?.value);
    const decide = (span: Span): 'skip' | 'split' | 'take' =>
      bound ? decideFromStatistics(span, bound.operator, value) : 'take';
    const walk = { device: this.layout.devices[device].index, series, range, statistics: Boolean(bound), decide };
    const found: TimeRange[] = [];
    for await (const piece of this.store.spans(walk, this.task))
      found.push('times' in piece ? { from: piece.times[0], to: piece.times.at(-1)! } : piece);
    return unite(found);
  }
}
