// Changes to how a chart is set up, as functions from one setup to the next.
import type { AddedLine, ChartSetup, Guest, LineSetup } from '../../core/model/chart-setup';
import type { SavedTab } from '../../core/model/desktop';
import { isShifted } from '../../core/model/time-shift';
import type { TimeShift } from '../../core/model/time-shift';
import { keyOf } from '../state/key';

export type Setup = Pick<SavedTab, 'chartSetup' | 'guests'>;

/** A lane, counted from the top. A new one is put above the lane that has its number now. */
export interface LanePlace {
  lane: number;
  isNew?: boolean;
}

/** One line, or every line of a source: that of a guest, or else the tab's own. */
export type ShiftTarget = { line: string } | { guest: number | undefined };

/** No series' id begins with this. */
const ADDED_MARK = '\u0002';

export const lineSetupOf = ({ chartSetup }: Setup, id: string): LineSetup =>
  chartSetup?.lines?.find((line) => line.id === id) ?? {};

const withChart = ({ chartSetup, guests }: Setup, changes: ChartSetup): Setup => ({
  guests,
  chartSetup: { ...chartSetup, ...changes },
});

export function withLine(setup: Setup, id: string, changes: LineSetup): Setup {
  const others = setup.chartSetup?.lines?.filter((line) => line.id !== id) ?? [];
  return withChart(setup, { lines: [...others, { ...lineSetupOf(setup, id), ...changes, id }] });
}

/** Lanes that are left empty are dropped. */
export function moveLine(lanes: string[][], id: string, { lane, isNew }: LanePlace): string[][] {
  const moved = lanes.map((ids) => ids.filter((other) => other !== id));
  if (isNew) moved.splice(lane, 0, [id]);
  else moved[lane] = lanes[lane].includes(id) ? lanes[lane] : [...moved[lane], id];
  return moved.filter((ids) => ids.length > 0);
}

/** Lanes of lines that are not on the chart just now, such as those beneath a query's result, are kept for their return. */
export function withLanes(setup: Setup, lanes: string[][] | undefined): Setup {
  const shown = new Set(lanes?.flat());
  const hidden = setup.chartSetup?.lanes?.filter((ids) => !ids.some((id) => shown.has(id))) ?? [];
  return withChart(setup, { lanes: lanes && [...lanes, ...hidden] });
}

export function shiftOf(setup: Setup, target: ShiftTarget): TimeShift | undefined {
  if ('line' in target) return lineSetupOf(setup, target.line).shift;
  return (target.guest === undefined ? setup.chartSetup : setup.guests?.find(({ id }) => id === target.guest))?.shift;
}

export function withShift(setup: Setup, target: ShiftTarget, wanted: TimeShift | undefined): Setup {
  const shift = isShifted(wanted) ? wanted : undefined;
  if ('line' in target) return withLine(setup, target.line, { shift });
  if (target.guest === undefined) return withChart(setup, { shift });
  const guests = setup.guests?.map((guest) => (guest.id === target.guest ? { ...guest, shift } : guest));
  return { chartSetup: setup.chartSetup, guests };
}

/** The new line is drawn like the one that it stands beside, and on the same side. */
export function withAddedLine(setup: Setup, line: Omit<AddedLine, 'id'>, shift?: TimeShift): Setup {
  const added = setup.chartSetup?.added ?? [];
  const id = ADDED_MARK + String(Math.max(0, ...added.map((other) => Number(other.id.slice(1)))) + 1);
  const { style, isOnRight } = line.beside === undefined ? ({} as LineSetup) : lineSetupOf(setup, line.beside);
  return withLine(withChart(setup, { added: [...added, { ...line, id }] }), id, { style, isOnRight, shift });
}

/** A source that is a guest already, with the same selection, keeps its id and its shift. */
export function withGuest(setup: Setup, { source, selection }: Omit<Guest, 'id'>): { setup: Setup; guest: number } {
  const { chartSetup, guests = [] } = setup;
  const known = guests.find((guest) => keyOf([guest.source, guest.selection]) === keyOf([source, selection]));
  const id = known?.id ?? Math.max(0, ...guests.map((guest) => guest.id)) + 1;
  return { setup: { chartSetup, guests: known ? guests : [...guests, { id, source, selection }] }, guest: id };
}

/** Forgets all about these added lines, and the guests that have no other. */
export function withoutAddedLines({ chartSetup = {}, guests }: Setup, ids: string[]): Setup {
  const stays = ({ id }: { id: string }): boolean => !ids.includes(id);
  const added = chartSetup.added?.filter(stays);
  const lanes = chartSetup.lanes?.map((lane) => lane.filter((id) => stays({ id }))).filter((lane) => lane.length > 0);
  const staying = guests?.filter(({ id }) => added?.some(({ guest }) => guest === id));
  return {
    chartSetup: { ...chartSetup, added, lanes, lines: chartSetup.lines?.filter(stays) },
    guests: staying?.length ? staying : undefined,
  };
}
