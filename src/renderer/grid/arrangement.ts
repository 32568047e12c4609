// Where the user's order, pins and hidden columns put the fields of a view.
import type { SavedColumns } from '../../core/model/desktop';
import type { Field } from '../../core/model/types';

/** A field as a column of the grid. */
export interface GridColumn {
  /** What `SavedColumns` and TanStack Table know the column by. */
  id: string;
  field: Field;
  /** The field's index in the view, by which its cells are fetched. */
  fieldIndex: number;
}

export interface Arrangement {
  /** Every column in the user's order, whether or not it is pinned or hidden. */
  ordered: GridColumn[];
  /** The columns from left to right, the pinned ones first. There is always at least one. */
  shown: GridColumn[];
  hidden: GridColumn[];
  /** How many of `shown` are pinned. */
  pinnedCount: number;
}

/**
 * An id is a colon and the name, so that a name such as `__proto__` is safe as a key. A query can repeat a name, and
 * its second column is then `2:name`.
 */
export function columnsOf(fields: readonly Field[], mayRepeat = true): GridColumn[] {
  if (!mayRepeat) return fields.map((field, fieldIndex) => ({ id: `:${field.name}`, field, fieldIndex }));
  const uses = new Map<string, number>();
  return fields.map((field, fieldIndex) => {
    const use = (uses.get(field.name) ?? 0) + 1;
    uses.set(field.name, use);
    return { id: `${use > 1 ? use : ''}:${field.name}`, field, fieldIndex };
  });
}

/** The id of the first column if it holds times. That column is pinned until the user unpins it. */
export function leadingTimeId([{ id, field }]: readonly GridColumn[]): string | undefined {
  return field.type === 'TIMESTAMP' || field.role === 'time' ? id : undefined;
}

/** The ids of the pinned columns from left to right, including any that this view lacks. */
export function pinnedIds(columns: readonly GridColumn[], { pinned = [], timeUnpinned }: SavedColumns): string[] {
  const timeId = leadingTimeId(columns);
  if (timeId === undefined || timeUnpinned || pinned.includes(timeId)) return pinned;
  return [timeId, ...pinned];
}

/**
 * Tells whether a column has one of these ids. It looks at the name first, because looking up thousands of new ids
 * takes longer than a tick in the tree may.
 */
export function idMatcher(ids: readonly string[]): (column: GridColumn) => boolean {
  if (ids.length === 0) return () => false;
  const wanted = new Set(ids);
  const names = new Set(ids.map((id) => id.slice(id.indexOf(':') + 1)));
  return (column) => names.has(column.field.name) && wanted.has(column.id);
}

/** The columns that have these ids, in the order of the ids. */
function pickColumns(columns: readonly GridColumn[], ids: readonly string[]): GridColumn[] {
  const found = new Map(columns.filter(idMatcher(ids)).map((column) => [column.id, column]));
  return [...new Set(ids)].flatMap((id) => found.get(id) ?? []);
}

/** The columns named in `order` trade places among themselves, and every other column stays where it is. */
function applyOrder(columns: GridColumn[], order: readonly string[]): GridColumn[] {
  if (order.length === 0) return columns;
  const moved = pickColumns(columns, order);
  const places = moved.map(({ fieldIndex }) => fieldIndex).sort((a, b) => a - b);
  const ordered = [...columns];
  for (const [at, place] of places.entries()) ordered[place] = moved[at];
  return ordered;
}

function without(columns: GridColumn[], others: readonly GridColumn[]): GridColumn[] {
  if (others.length === 0) return columns;
  const indexes = new Set(others.map(({ fieldIndex }) => fieldIndex));
  return columns.filter(({ fieldIndex }) => !indexes.has(fieldIndex));
}

export function arrangeColumns(columns: GridColumn[], saved: SavedColumns): Arrangement {
  const ordered = applyOrder(columns, saved.order ?? []);
  const named = ordered.filter(idMatcher(saved.hidden ?? []));
  // Another selection can leave only hidden columns. A grid without columns would have no menu, so the first is shown.
  const hidden = named.length === ordered.length ? named.slice(1) : named;
  const visible = without(ordered, hidden);
  const pinned = pickColumns(visible, pinnedIds(columns, saved));
  const isInPlace = pinned.every((column, at) => column === visible[at]);
  const shown = isInPlace ? visible : pinned.concat(without(visible, pinned));
  return { ordered, shown, hidden, pinnedCount: pinned.length };
}

/** The same ids, with `id` in the place of `targetId` and those between the two shifted by one. */
export function moveId(ids: readonly string[], id: string, targetId: string): string[] {
  return ids.toSpliced(ids.indexOf(id), 1).toSpliced(ids.indexOf(targetId), 0, id);
}

/**
 * The order to save once a column has moved to the place of another. It gains only the columns that the move passes,
 * so that it stays short in a view of thousands, and it keeps the ids that only other views have.
 */
export function orderAfterMove(order: string[], ordered: GridColumn[], id: string, targetId: string): string[] {
  const ids = ordered.map((column) => column.id);
  const ends = [ids.indexOf(id), ids.indexOf(targetId)];
  const named = new Set([...order, ...ids.slice(Math.min(...ends), Math.max(...ends) + 1)]);
  const inView = moveId(ids, id, targetId).filter((other) => named.has(other));
  const isInView = new Set(inView);
  let next = 0;
  return [...named].map((other) => (isInView.has(other) ? inView[next++] : other));
}
