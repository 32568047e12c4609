// Takes a tab to one row of its plain view: without query, filters or order.
import type { WantedRow } from '../../core/model/grid';
import type { Clock, TimeRange } from '../../core/model/time';
import { convertTime } from '../../core/model/time';
import { formatTime, parseTime } from '../../core/model/time-text';
import type { Field } from '../../core/model/types';
import { clockOf } from '../../core/model/value-text';
import { linkOf } from '../state/link';
import type { Loss } from '../state/link';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';

/** The chart's zoom will cover `span` too. */
export function goToRow(tab: Tab, row: WantedRow, span?: TimeRange): void {
  const link = linkOf(tab);
  link.place.time = row.time;
  link.setState({ wanted: { row, span } });
  const plain = { sql: undefined, filters: undefined, sort: undefined, zoom: undefined };
  updateTab(tab.id, { ...plain, ...(tab.sql && { chartedColumns: undefined }), panel: undefined });
}

export function showLoss(tab: Tab, { device, measurement = '', from, to }: Loss): void {
  const margin = (to - from) / 4n;
  goToRow(tab, { time: from, cells: [], column: measurement, device }, { from: from - margin, to: to + margin });
}

/** A query may give its times in another unit than the source has, or as local times without a zone. */
export function timeInSource(time: bigint, field: Field, own: Clock, source: Clock): bigint {
  const clock = clockOf(field, own);
  return field.zoneless ? parseTime(formatTime(time, clock), source) : convertTime(time, clock.unit, source.unit);
}
