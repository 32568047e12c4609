// Which lines a chart has, and how the engine is asked for them.
import type { ChartContents, ChartLine } from '../../core/model/chart';
import type { AddedLine, LineSetup } from '../../core/model/chart-setup';
import { ROOT_ID } from '../../core/model/picks';
import type { View } from '../../core/model/selection';
import { MAX_TIME, MIN_TIME } from '../../core/model/time';
import type { Clock, TimeRange } from '../../core/model/time';
import { addShifts, isShifted, mapTimes } from '../../core/model/time-shift';
import type { TimeShift } from '../../core/model/time-shift';
import { parseTime } from '../../core/model/time-text';
import { titleOf } from '../state/tab';
import { lineSetupOf } from './setup';
import type { Setup, ShiftTarget } from './setup';

export interface PlannedLine extends Pick<AddedLine, 'id' | 'guest' | 'beside'> {
  /** Its place among the charted lines, which picks its colour. */
  index: number;
  /** Its shift is the whole of it: that of its source and its own. */
  line: ChartLine;
  setup: LineSetup;
  /** The name of a guest's source. */
  origin?: string;
}

/** The tab's own part of a chart. */
export interface OwnSeries {
  view: View;
  ids: string[];
  clock: Clock;
}

/** The view with just these series ticked, which stays the same when others are ticked or unticked. */
export function withOnly(view: View, ids: string[]): View {
  const picks = [{ id: ROOT_ID, on: false }, ...ids.map((id) => ({ id, on: true }))];
  return { ...view, selection: { ...view.selection, picks } };
}

/** The time range that is set for a view. That of a query bounds only what it reads, not its result. */
export function rangeOfView({ selection: { from, to }, sql }: View, clock: Clock): TimeRange | undefined {
  if (sql || (!from && !to)) return undefined;
  return { from: from ? parseTime(from, clock) : MIN_TIME, to: to ? parseTime(to, clock) : MAX_TIME };
}

/** The tab's range holds for where a line is drawn. So with today as the range, a line shifted by a day reads yesterday. */
function viewForShift({ view, clock }: OwnSeries, shift: TimeShift | undefined): View {
  const range = shift && rangeOfView(view, clock);
  if (!range) return view;
  const { from, to } = mapTimes(clock.unit, clock, shift).toOwn(range);
  const { selection } = view;
  return { ...view, selection: { ...selection, from: selection.from && `${from}`, to: selection.to && `${to}` } };
}

/** The tab's charted series, then the added lines. A copy of a series is on the chart for as long as that series is. */
export function planLines(own: OwnSeries, setup: Setup): PlannedLine[] {
  const { added = [], shift: ownShift } = setup.chartSetup ?? {};
  const wanted: AddedLine[] = [...own.ids.map((id) => ({ id, series: id })), ...added];
  const lines = wanted.flatMap(({ id, series, table, beside, guest: guestId }) => {
    const guest = setup.guests?.find((other) => other.id === guestId);
    if (!guest && (guestId !== undefined || !own.ids.includes(series))) return [];
    const lineSetup = lineSetupOf(setup, id);
    const sum = addShifts(guest ? guest.shift : ownShift, lineSetup.shift);
    const shift = isShifted(sum) ? sum : undefined;
    const fellows = added.filter((other) => other.guest === guestId && other.table === table);
    const view = guest
      ? withOnly(
          { source: guest.source, selection: { ...guest.selection, table } },
          fellows.map((other) => other.series),
        )
      : viewForShift(own, shift);
    const origin = guest && titleOf(guest.source);
    return { id, beside, guest: guestId, origin, setup: lineSetup, line: { view, series, shift } };
  });
  return lines.map((line, index) => ({ ...line, index }));
}

export const isAdded = ({ id, line }: PlannedLine): boolean => id !== line.series;

/** A chart of nothing but the view's own series is asked for by their ids alone. */
export function contentsOf(view: View, clock: Clock, planned: readonly PlannedLine[]): ChartContents {
  const isPlain = (one: PlannedLine): boolean => !isAdded(one) && !one.line.shift;
  const series = planned.filter(isPlain).map(({ id }) => id);
  const lines = planned.filter((one) => !isPlain(one)).map(({ id, line }) => ({ ...line, id }));
  return lines.length > 0 ? { view, series, lines, clock } : { view, series };
}

/** Unless the user says otherwise, a guest is shifted as a whole, and the tab's own lines one by one. */
export const usualTarget = ({ id, guest }: PlannedLine): ShiftTarget =>
  guest === undefined ? { line: id } : { guest };

export const isMovedBy = (target: ShiftTarget, { id, guest }: PlannedLine): boolean =>
  'line' in target ? target.line === id : target.guest === guest;
