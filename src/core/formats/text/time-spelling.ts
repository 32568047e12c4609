// Times as the dates that `--time-format` asks for.
import { pad } from '../../model/dates';
import { say } from '../../model/messages/containers';
import type { Table } from '../../model/table';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { floorDivide, FRACTION_DIGITS, NO_TIME, TICKS_PER_SECOND } from '../../model/time';
import type { Clock } from '../../model/time';
import { formatTime } from '../../model/time-text';
import { instantOfWallClock, isFarFromClockChange, offsetRule } from '../../model/time-zone';
import { clockOf } from '../../model/value-text';
import { isNull } from '../../model/vector';
import type { Batch, VectorOf } from '../../model/vector';

/** Spells times as `formatTime` does. Most follow the one before within its minute, and need only their seconds. */
export function createTimeSpeller(clock: Clock, style: 'plain' | 'iso'): (time: bigint) => string {
  const ticksPerSecond = Number(TICKS_PER_SECOND[clock.unit]);
  const digits = FRACTION_DIGITS[clock.unit];
  let minute = { start: 0n, from: 0n, end: 0n, before: '', after: '' };
  return (time) => {
    if (time >= minute.from && time < minute.end) {
      const ticks = Number(time - minute.start);
      const seconds = Math.floor(ticks / ticksPerSecond);
      return `${minute.before}${pad(seconds, 2)}.${pad(ticks - seconds * ticksPerSecond, digits)}${minute.after}`;
    }
    const text = formatTime(time, clock, style);
    // The seconds of a negative duration count the other way.
    if (text.startsWith('-')) return text;
    const point = text.indexOf('.');
    const start = time - BigInt(text.slice(point - 2, point) + text.slice(point + 1, point + 1 + digits));
    const end = start + 60n * TICKS_PER_SECOND[clock.unit];
    minute = { start, from: time, end, before: text.slice(0, point - 2), after: text.slice(point + 1 + digits) };
    return text;
  };
}

/** Returns a function that finds a time which the clock shows for the second time, after it has gone back. */
function secondPassFinder({ unit, zone }: Clock): (times: VectorOf<'i64'>) => bigint | undefined {
  const rule = offsetRule(zone);
  const day = 86_400n * TICKS_PER_SECOND[unit];
  let steady = NO_TIME;
  return (times) =>
    times.values.find((time, row) => {
      if ((time >= steady.from && time <= steady.to) || isNull(times, row)) return false;
      const seconds = Number(floorDivide(time, TICKS_PER_SECOND[unit]));
      if (!isFarFromClockChange(seconds, rule)) return instantOfWallClock(seconds + rule(seconds), rule) !== seconds;
      steady = { from: time - day, to: time + day };
      return false;
    });
}

/** Passes the batches on, and tells once if a time without its offset could be taken for an earlier one. */
export async function* watchRepeatedHour(
  batches: AsyncIterable<Batch>,
  { fields, clock }: Table,
  task: Task,
): AsyncGenerator<Batch> {
  let watched = fields.flatMap((field, column) => {
    const own = clockOf(field, clock);
    return field.type === 'TIMESTAMP' ? [{ column, own, find: secondPassFinder(own) }] : [];
  });
  for await (const batch of batches) {
    for (const { column, own, find } of watched) {
      const time = find(batch.vectors[column] as VectorOf<'i64'>);
      if (time === undefined) continue;
      task.notify(
        createNotice('warning', 'general', say.repeatedHour({ zone: own.zone, time: formatTime(time, own) })),
      );
      watched = [];
      break;
    }
    yield batch;
  }
}
