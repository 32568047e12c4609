// All that is decided about a file's times before its rows are parsed, and what the user is told of it.
import { TidescopeError } from '../../../model/errors';
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/csv';
import type { SourceRef } from '../../../model/selection';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { recordBlocks } from '../blocks';
import type { CsvFile, Layout } from '../layout/layout';
import { splitRecords } from '../layout/records';
import { readCompactStamp } from './counted-time';
import { DateOrderEvidence } from './date-order';
import { isOnCalendar } from './date-text';
import type { DateOrder } from './date-text';
import { findTime } from './find-time';
import { orderOfHeading, unitOfHeading } from './names';
import { isGroupedNumber } from './number-patterns';
import { isElapsed, readTime } from './spelling';
import { cellsOf, headingOf } from './time-sample';
import type { FoundTime } from './time-sample';
import { zoneOfHeading } from './zones';

const PIECE_BYTES = 128 << 10;

export interface TimeReading extends FoundTime {
  /** Whether the first time is a number. */
  isNumeric?: boolean;
  /** The zone that the header states. */
  zone?: string;
  /** The order that the header or the rows' steps speak for. It yields to a date that does not fit it. */
  likelyOrder?: DateOrder;
  /** Set where the dates could be read in another order than the usual one, and nothing speaks for either. */
  isOrderUnproven?: boolean;
}

const timeCellsOf = ({ columns }: FoundTime, cells: readonly string[]): string[] =>
  columns.map((column) => cells[column]?.trim() ?? '');

/** How the first row spells its time. */
export const exampleOf = ({ rows }: Layout, time: FoundTime): string | undefined =>
  rows[0] && timeCellsOf(time, rows[0]).join(' ');

/** Whether a row has a time, for telling rows from what follows them. */
export function hasTime(time: TimeReading, cells: readonly string[]): boolean {
  const own = timeCellsOf(time, cells);
  const isNumber = time.isNumeric && time.spelling.kind === 'usual' && isGroupedNumber(own.join(' '));
  return Boolean(isNumber) || isOnCalendar(readTime(own, time.spelling, { dateOrder: 'ymd' }));
}

/** Reads on from the first rows only while the order is in doubt. */
async function weighOrders(files: readonly CsvFile[], time: FoundTime, task: Task): Promise<DateOrderEvidence> {
  const evidence = new DateOrderEvidence(['dmy', 'mdy', 'ymd']);
  for (const { layout, name, pieces } of files)
    for await (const block of recordBlocks(pieces(PIECE_BYTES, task), layout.dataStart, layout.syntax, name)) {
      let lastDay: string | undefined;
      let repeats = 0;
      for (const { cells } of splitRecords(Buffer.from(block), layout.syntax, { start: 0, line: 1, isWhole: true })) {
        const own = timeCellsOf(time, cells);
        const [day] = own[0].split(/[ T]/, 1);
        repeats = day === lastDay ? repeats + 1 : 0;
        lastDay = day;
        const date =
          evidence.hasTimesWithinADay && repeats ? undefined : readTime(own, time.spelling, { dateOrder: 'ymd' });
        if (isOnCalendar(date)) evidence.add(date);
        if (evidence.isEnough) return evidence;
      }
    }
  return evidence;
}

async function findOrder(files: readonly CsvFile[], time: FoundTime, task: Task): Promise<Partial<TimeReading>> {
  const { layout } = files[0];
  const first = layout.rows.find((cells) => hasTime(time, cells));
  const date = first && readTime(timeCellsOf(time, first), time.spelling, {});
  // Nobody writes 01.02.2024 with the month first.
  if (!date || (date.dayLeads && !date.shortYear)) return {};
  const stated = orderOfHeading(headingOf(layout, time.columns[0]));
  if (stated) return { likelyOrder: stated };
  const evidence = await weighOrders(files, time, task);
  const likelyOrder = evidence.decide();
  return { likelyOrder, isOrderUnproven: !likelyOrder && evidence.possibleOrders.length > 1 };
}

function findZone({ layout, name }: CsvFile, time: FoundTime, ref: SourceRef, task: Task): string | undefined {
  const heading = time.columns.map((column) => headingOf(layout, column)).join(' ');
  const stated = zoneOfHeading(heading, ref.timeZone);
  const date = layout.rows[0] && readTime(timeCellsOf(time, layout.rows[0]), time.spelling, {});
  if (!stated || !date || date.offset !== undefined) return undefined;
  const { text, zone } = stated;
  if (zone === undefined) throw new TidescopeError('ambiguous', say.zoneInHeaderUnclear({ name, text }));
  if (zone !== 'UTC' || (ref.timeZone ?? 'UTC') !== 'UTC')
    task.notify(createNotice('info', 'general', say.zoneInHeader({ name, text, zone })));
  return zone;
}

/** What was assumed in reading numbers or several columns as times. */
function describeSpelling({ layout }: CsvFile, time: FoundTime): Message | undefined {
  const { spelling, columns } = time;
  const values = { column: layout.names[columns[0]], example: exampleOf(layout, time) ?? '' };
  if (spelling.kind === 'parts') return say.timeFromParts({ columns: columns.map((column) => layout.names[column]) });
  if (spelling.kind === 'serial') return say.serialDates(values);
  if (spelling.kind === 'compact' && readCompactStamp(values.example)) return say.compactStamps(values);
  const isUnitAssumed = spelling.kind === 'count' && unitOfHeading(headingOf(layout, columns[0])) === undefined;
  return isUnitAssumed && isElapsed(spelling) ? say.elapsedSeconds(values) : undefined;
}

/** Undefined for a plain table. */
export async function decideTimeReading(
  files: readonly CsvFile[],
  ref: SourceRef,
  task: Task,
): Promise<TimeReading | undefined> {
  const [first] = files;
  const time = findTime((files.find(({ layout }) => layout.rows.length) ?? first).layout, ref);
  if (!time) return undefined;
  const assumed = describeSpelling(first, time);
  if (assumed && !ref.flat?.inSeconds) task.notify(createNotice('info', 'general', assumed));
  const order = ref.flat?.dateOrder ? {} : await findOrder(files, time, task);
  const isNumeric = isGroupedNumber(cellsOf(first.layout, time.columns[0])[0] ?? '0');
  return { ...time, ...order, isNumeric, zone: findZone(first, time, ref, task) };
}
