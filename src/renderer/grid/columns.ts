import { getCoreRowModel, useReactTable } from '@tanstack/react-table';
import type { ColumnDef, Header } from '@tanstack/react-table';
import { useEffect, useMemo, useState } from 'react';
import type { ViewInfo } from '../../core/model/protocol';
import type { DataType, Field } from '../../core/model/types';
import type { Link } from '../state/link';
import { clamp } from '../ui/pointer';

export const MIN_COLUMN_PX = 56;
const MAX_COLUMN_PX = 2000;
const CHARACTER_PX = 7.4;
const HEADER_PADDING_PX = 40;
const TIME_PX = { ms: 186, us: 210, ns: 234 };
const TYPE_PX: Record<Exclude<DataType, 'TIMESTAMP'>, number> = {
  BOOLEAN: 96,
  INT32: 108,
  INT64: 120,
  FLOAT: 112,
  DOUBLE: 132,
  DECIMAL: 140,
  DATE: 108,
  TEXT: 160,
  STRING: 140,
  BLOB: 160,
};
const NO_ROWS: never[] = [];

/** A header's two lines: a wide column shows its device above its measurement. */
export const headerLines = ({ name, type, series }: Field): [string, string] =>
  series ? [series.device, series.measurement] : [type, name];

function naturalWidth(field: Field, { clock }: ViewInfo): number {
  if (field.role === 'device') return 220;
  const [above, name] = headerLines(field);
  const headerPx = Math.max(above.length * 6 + 20, name.length * CHARACTER_PX + HEADER_PADDING_PX);
  return Math.round(
    clamp(headerPx, field.type === 'TIMESTAMP' ? TIME_PX[field.unit ?? clock.unit] : TYPE_PX[field.type], 280),
  );
}

type Widths = Record<string, number>;

export interface ColumnLayout {
  /** See `columnAt`. */
  edges: Float64Array;
  /** The widths that the user set, by `columnId`. */
  widths: Widths;
  setWidths(change: Widths | ((old: Widths) => Widths)): void;
  /** Widens a column that the user has not sized, so that none of its digits are cut off. */
  widenTo(needed: Widths): void;
}

export const columnId = ({ name }: Field): string => `:${name}`;

/** The place of every column. It is one pass over the fields, so that 20,000 of them resize smoothly. */
export function useColumnLayout(info: ViewInfo, link: Link): ColumnLayout {
  const [widths, setWidths] = useState(link.place.widths);
  const [fitted, setFitted] = useState<Widths>({});
  useEffect(() => void (link.place.widths = widths), [link, widths]);
  const edges = useMemo(() => {
    const result = new Float64Array(info.fields.length + 1);
    info.fields.forEach((field, at) => {
      const width = widths[columnId(field)] ?? fitted[columnId(field)] ?? naturalWidth(field, info);
      result[at + 1] = result[at] + clamp(width, MIN_COLUMN_PX, MAX_COLUMN_PX);
    });
    return result;
  }, [info, widths, fitted]);
  return { edges, widths, setWidths, widenTo: (needed) => setFitted((old) => ({ ...old, ...needed })) };
}

/** The table model of the columns on screen, the only ones it is given: it pins, sizes and resizes them. */
export function useHeaders(
  info: ViewInfo,
  shown: number[],
  pinned: boolean,
  layout: ColumnLayout,
): Header<never, unknown>[] {
  const { fields } = info;
  const { edges } = layout;
  const shownKey = shown.join();
  const columns = useMemo<ColumnDef<never>[]>(
    () => (shownKey.match(/\d+/g) ?? []).map((id) => ({ id, size: edges[+id + 1] - edges[+id] })),
    [shownKey, edges],
  );
  const table = useReactTable({
    data: NO_ROWS,
    columns,
    defaultColumn: { minSize: MIN_COLUMN_PX, maxSize: MAX_COLUMN_PX },
    getCoreRowModel: getCoreRowModel(),
    columnResizeMode: 'onChange',
    state: { columnPinning: pinned ? PINNED : UNPINNED },
    // Widths are kept by name, so that they outlive a change of columns.
    onColumnSizingChange(change) {
      const sizes = Object.entries(typeof change === 'function' ? change({}) : change);
      layout.setWidths((old) => ({
        ...old,
        ...Object.fromEntries(sizes.map(([id, px]) => [columnId(fields[+id]), px])),
      }));
    },
  });
  return table.getFlatHeaders();
}

const PINNED = { left: ['0'] };
const UNPINNED = { left: [] };

/** An estimate that errs on the wide side for digits. */
export const textWidth = (text: string): number => Math.ceil(text.length * 8.2 + 18);
