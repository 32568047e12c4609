// The shift that makes the starts of two runs meet.
import type { Clock } from '../../core/model/time';
import { nanosPerTick } from '../../core/model/time-shift';
import type { TimeShift } from '../../core/model/time-shift';
import type { View } from '../../core/model/selection';
import { ask } from '../engine/client';
import { contentsOf, isMovedBy } from './lines';
import type { PlannedLine } from './lines';
import type { ShiftTarget } from './setup';

/** What a target's start is to meet: for a source, the first other source; for a line, the one it stands beside or the first other. */
export function referenceFor(target: ShiftTarget, lines: readonly PlannedLine[]): PlannedLine[] {
  const others = lines.filter((line) => !isMovedBy(target, line));
  if ('guest' in target) return others.filter(({ guest }) => guest === others[0].guest);
  const beside = lines.find((line) => isMovedBy(target, line))?.beside;
  return [others.find(({ id }) => id === beside) ?? others[0] ?? []].flat();
}

/** `lines` are planned without the target's shift. Undefined if either side has no points. */
export async function findMeetingShift(
  target: ShiftTarget,
  lines: readonly PlannedLine[],
  { view, clock }: { view: View; clock: Clock },
): Promise<TimeShift | undefined> {
  async function startOf(chosen: PlannedLine[]): Promise<bigint | undefined> {
    return (await ask('chart', { ...contentsOf(view, clock, chosen), widthPx: 1 })).range?.from;
  }
  const moved = lines.filter((line) => isMovedBy(target, line));
  const [start, goal] = await Promise.all([startOf(moved), startOf(referenceFor(target, lines))]);
  return start === undefined || goal === undefined
    ? undefined
    : { nanos: String((goal - start) * nanosPerTick(clock.unit)) };
}
