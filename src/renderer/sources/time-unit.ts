// The units that the user can give to raw times. Seconds are no unit of a clock: a flat file's are held as milliseconds.
import type { SourceRef } from '../../core/model/selection';
import { TIME_UNITS } from '../../core/model/time';
import type { TimeUnit } from '../../core/model/time';

type UnitChoice = TimeUnit | 's';

export const unitChoices = (isFlat: boolean): readonly UnitChoice[] => (isFlat ? ['s', ...TIME_UNITS] : TIME_UNITS);

export const chosenUnit = ({ timeUnit, flat }: SourceRef): UnitChoice | undefined =>
  timeUnit ?? (flat?.inSeconds ? 's' : undefined);

/** The changes that give a source this unit. A source that is no flat file must not gain `flat`. */
export function chooseUnit({ flat }: SourceRef, choice: UnitChoice | undefined): Partial<SourceRef> {
  if (choice === 's') return { timeUnit: undefined, flat: { ...flat, inSeconds: true } };
  return { timeUnit: choice, flat: flat && { ...flat, inSeconds: undefined } };
}
