// Which of a tab's points a summary or a comparison covers, and how that is said.
import { pickState, ROOT_ID } from '../../core/model/picks';
import { isResampled } from '../../core/model/resampling';
import type { Selection } from '../../core/model/selection';
import type { Clock } from '../../core/model/time';
import { parseTime } from '../../core/model/time-text';
import type { Tab } from '../state/tab';
import { formatShortTime, joinParts } from '../text/format';
import { t } from '../text/text';

/**
 * The ticks and the range, without what lays the points out or resamples them. The ticks of files reach over all their
 * tables, while a server is read a table at a time.
 */
export function storedSelection(
  { patterns, picks, from, to, table, formulas }: Selection,
  isRemote: boolean,
): Selection {
  return { patterns, picks, from, to, formulas, table: isRemote ? table : undefined };
}

export const hasAllSeries = ({ patterns, picks, table }: Selection): boolean =>
  !patterns?.length && table === undefined && pickState(picks, ROOT_ID) === true;

export const hasNoSeries = ({ picks }: Selection): boolean => pickState(picks, ROOT_ID) === false;

/** Also names what the tab does to its rows that has no effect here. */
export function describeScope(selection: Selection, tab: Tab, clock: Clock): string {
  const { from, to, table } = selection;
  const timeText = (bound: string): string => formatShortTime(parseTime(bound, clock), clock);
  return joinParts(
    t(hasAllSeries({ ...selection, table: undefined }) ? 'scopeAllSeries' : 'scopeTicked'),
    table !== undefined && t('scopeTable', { name: table }),
    !from && !to && t('scopeAllTimes'),
    from && t('scopeFrom', { time: timeText(from) }),
    to && t('scopeTo', { time: timeText(to) }),
    isResampled(tab.selection) && t('scopeNotResampled'),
    Boolean(tab.sql ?? tab.filters?.length) && t('scopeUnfiltered'),
  );
}
