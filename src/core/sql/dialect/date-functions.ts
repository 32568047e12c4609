// Lets date functions, casts and intervals take an integer time. Truncating or shifting such a time gives an integer
// time again.
import { parseTime } from '../../model/time-text';
import { Helper } from '../macros';
import { foldCase } from '../tokens';
import type { Changes } from './changes';
import { dateOfLiteral } from './date-literals';
import { isDateType } from './kinds';
import { functionName, makeCall, makeCast, makeText, textOf } from './tree';
import type { Expression } from './tree';

/** The functions that only read the clock and the calendar. A TIMESTAMP serves them, and is faster than a TIMESTAMPTZ. */
const CLOCK_FUNCTIONS = new Set(
  `century day dayname dayofmonth dayofweek dayofyear decade era hour isodow isoyear julian last_day microsecond
  millennium millisecond minute month monthname quarter second to_date week weekday weekofyear year yearweek`.split(
    /\s+/,
  ),
);
/** The functions whose answer depends on the zone of a TIMESTAMPTZ. */
const ZONE_FUNCTIONS = new Set(
  'age date_diff datediff date_sub datesub date_part datepart strftime timezone_hour timezone_minute'.split(' '),
);
/** The functions that need only the instant. epoch_ms is not among them: DuckDB has its own meaning for an integer. */
const INSTANT_FUNCTIONS = new Set(['epoch', 'epoch_us', 'epoch_ns', 'timezone']);
const CUTTING_FUNCTIONS = new Set(['date_trunc', 'datetrunc', 'time_bucket']);
const PARTS_OF_INSTANT = /^(epoch|timezone)/i;
const INTERVAL_TEXT = /^\s*-?[\d.]+\s+[a-z]/i;
const BUCKET_PART = /^(second|minute|hour|day|week|month|quarter|year|decade)s?$/;

/** Whether a call needs only the local date and time of day, and not the zone or the instant. */
export function readsClock(node: Expression): boolean {
  const name = functionName(node);
  if (name !== 'date_part' && name !== 'datepart') return CLOCK_FUNCTIONS.has(name);
  const part = node.children!.length ? textOf(node.children![0]) : undefined;
  return part !== undefined && !PARTS_OF_INSTANT.test(part);
}

export const dependsOnZone = (node: Expression): boolean => ZONE_FUNCTIONS.has(functionName(node));
export const cutsDate = (node: Expression): boolean => CUTTING_FUNCTIONS.has(functionName(node));

/** Whether a cast gives a date or a time of day. */
export const castsToClock = ({ cast_type }: Expression): boolean =>
  isDateType(cast_type!.id) || cast_type!.id === 'TIME';

function convertTimes(nodes: Expression[], to: 'clock' | 'instant', changes: Changes): void {
  const converter = to === 'clock' ? 'to_datetime' : Helper.instant;
  for (const node of nodes) if (changes.kindOf(node) === 'time') changes.wrap(node, 'date', converter);
}

/** Turns date_trunc and time_bucket into bucket(), where bucket() has the width that they ask for. */
function convertCut(node: Expression, changes: Changes): void {
  const [width, time, ...origin] = node.children!;
  const part = BUCKET_PART.exec(foldCase(textOf(width) ?? ''))?.[1];
  const isBucket = functionName(node) === 'time_bucket' ? origin.length === 0 : part !== undefined;
  if (changes.kindOf(time) !== 'time') convertTimes([time, ...origin], 'instant', changes);
  else if (isBucket)
    changes.replace(node, 'time', () => makeCall('bucket', time, part ? makeText(`1 ${part}`) : width));
  else {
    convertTimes([time, ...origin], 'clock', changes);
    changes.wrap(node, 'time', 'to_time');
  }
}

function convertArithmetic(node: Expression, changes: Changes): void {
  const operands = node.children!;
  const isMinus = functionName(node) === '-';
  const time = operands.find((operand) => changes.kindOf(operand) === 'time');
  const other = operands.find((operand) => operand !== time)!;
  if (!time) return;
  if (INTERVAL_TEXT.test(textOf(other) ?? '')) changes.replace(other, 'interval', (old) => makeCast(old, 'INTERVAL'));
  if (isMinus && changes.kindOf(other) === 'date') {
    convertTimes([time], 'instant', changes);
    changes.setKind(node, 'interval');
  } else if (changes.kindOf(other) === 'interval' && !(isMinus && time !== operands[0]))
    changes.replace(node, 'time', () => makeCall(Helper.shift, time, isMinus ? makeCall('subtract', other) : other));
}

function convertCall(node: Expression, changes: Changes): void {
  const name = functionName(node);
  const children = node.children!;
  const literal = name === 'to_time' ? dateOfLiteral(node) : undefined;
  if (literal !== undefined) changes.splice(node, `(${parseTime(literal, changes.clock)})::bigint`);
  else if (name === 'to_time' && children.length === 1 && changes.kindOf(children[0]) === 'utc-date')
    changes.replace(node, 'time', () => makeCall(Helper.timeOfUtc, children[0]));
  else if (readsClock(node)) convertTimes(children, 'clock', changes);
  else if (dependsOnZone(node) || INSTANT_FUNCTIONS.has(name)) convertTimes(children, 'instant', changes);
  else if (cutsDate(node) && children.length >= 2) convertCut(node, changes);
  else if (['+', '-', 'date_add'].includes(name) && children.length === 2) convertArithmetic(node, changes);
  else if (name === 'bucket' && children.length === 2 && changes.kindOf(children[0]) === 'date')
    changes.wrap(children[0], 'time', 'to_time');
}

/** `over (order by time range interval 1 hour preceding)` measures its frame along dates. */
function convertWindowOrder({ orders = [], start_expr, end_expr }: Expression, changes: Changes): void {
  if (![start_expr, end_expr].some((bound) => bound && changes.kindOf(bound) === 'interval')) return;
  const keys = orders.map(({ expression }) => expression);
  convertTimes(keys, 'instant', changes);
}

export function convertForDateFunction(node: Expression, changes: Changes): void {
  if (node.class === 'FUNCTION') convertCall(node, changes);
  else if (node.class === 'WINDOW') convertWindowOrder(node, changes);
  else if (node.class === 'CAST' && castsToClock(node))
    convertTimes([node.child!], node.cast_type!.id === 'TIMESTAMP WITH TIME ZONE' ? 'instant' : 'clock', changes);
}
