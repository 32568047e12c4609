// What the lists of a summary and of a comparison have in common.
import type { ReactNode } from 'react';
import { TICKS_PER_SECOND } from '../../core/model/time';
import type { Clock } from '../../core/model/time';
import { formatShortTime, widthInLetters } from '../text/format';
import type { ListCell } from '../ui/ListGrid';

const DIGIT_PX = 7.8;
const PADDING_PX = 18;

/** A column is made wide enough for its figures, because a number that is cut off reads as another. */
export const widthOfFigures = (texts: readonly (string | undefined)[], leastPx: number): number =>
  texts.reduce((most, text = '') => Math.max(most, Math.ceil(widthInLetters(text) * DIGIT_PX) + PADDING_PX), leastPx);

export function widthOfTimes(times: readonly (bigint | undefined)[], clock: Clock): number {
  const ticks = TICKS_PER_SECOND[clock.unit];
  const longest = times.find((time) => time !== undefined && time % ticks !== 0n) ?? times.find(Boolean) ?? 0n;
  return widthOfFigures([formatShortTime(longest, clock)], 150);
}

/** A path loses its start where it is too long. */
export const pathCell = (path: string, after?: ReactNode): ListCell => ({
  tooltip: path,
  content: (
    <>
      <span className="clip clip-start">
        <bdi>{path}</bdi>
      </span>
      {after}
    </>
  ),
});
