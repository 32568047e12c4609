// What stands between the selection and the rows on screen: a query, filters and an order. Each can be taken off.
import { ArrowDown, ArrowUp, ListFilter, SquareTerminal, X } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { splitPath } from '../../core/model/paths';
import { groupId, isPicked, seriesId } from '../../core/model/picks';
import type { ColumnFilter } from '../../core/model/selection';
import { filterValueText, operatorLabels } from '../grid/operators';
import { fieldNamed, filterApplies } from '../state/refinement';
import type { Columns } from '../state/refinement';
import { showSelection, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { Tool } from '../ui/controls';

const MAX_NAMED_VALUES = 3;

interface ChipProps {
  icon: LucideIcon;
  text: string;
  /** Why it does not apply now. */
  aside?: string | false;
  remove(): void;
}

function Chip({ icon: Icon, text, aside, remove }: ChipProps): ReactNode {
  return (
    <li className={`chip ${aside ? 'aside' : ''}`} title={aside ? `${text}\n${t('setAsideHint')}` : text}>
      <Icon />
      <span className="clip">{text}</span>
      {aside && <em>{aside}</em>}
      <Tool icon={X} label={t('remove', { name: text })} onClick={remove} />
    </li>
  );
}

function filterText({ column, operator, value, values }: ColumnFilter, columns: Columns | undefined): string {
  const field = columns && fieldNamed(columns, column);
  const all = values ?? (value === undefined ? [] : [value]);
  const named = all.slice(0, MAX_NAMED_VALUES).map((each) => filterValueText(each, field, columns?.clock));
  const more = all.length > named.length ? t('moreValues', { n: all.length - named.length }) : '';
  return `${column} ${operatorLabels()[operator]} ${named.join(', ')} ${more}`.trim();
}

/** A wide column is named by the path of its series. Of other names, the window cannot tell whose they are. */
function whyAbsent(column: string, { sql, selection: { picks } }: Tab): string {
  if (sql) return t('asideNotInResult');
  const levels = splitPath(column);
  if (levels[0] === 'root' && levels.length > 1)
    return t(
      isPicked(picks, seriesId(groupId(levels.slice(0, -1)), levels.at(-1)!)) ? 'asideNotInView' : 'asideUnticked',
    );
  return t(picks?.length ? 'asideUntickedOrNotInView' : 'asideNotInView');
}

function whyAside(filter: ColumnFilter, tab: Tab, columns: Columns): string | false {
  const field = fieldNamed(columns, filter.column);
  if (!field) return whyAbsent(filter.column, tab);
  return !filterApplies(filter, columns) && t('asideOtherType', { type: field.type });
}

interface Props {
  tab: Tab;
  /** Absent while they are not known. */
  columns: Columns | undefined;
  /** Whether to remind the user that a query has read only the ticked series. */
  isOfSomeSeries: boolean;
}

export function Chips({ tab, columns, isOfSomeSeries }: Props): ReactNode {
  const { id, sql, filters = [], sort } = tab;
  if (!sql && !sort && filters.length === 0) return null;
  const without = (index: number): void =>
    updateTab(id, { filters: filters.length > 1 ? filters.toSpliced(index, 1) : undefined });
  return (
    <ul className="chips" aria-label={t('filters')}>
      {sql && (
        <Chip
          icon={SquareTerminal}
          text={t(isOfSomeSeries ? 'queryResultOfTicked' : 'queryResult')}
          remove={() => showSelection(id)}
        />
      )}
      {filters.map((filter, index) => (
        <Chip
          key={index}
          icon={ListFilter}
          text={filterText(filter, columns)}
          aside={columns && whyAside(filter, tab, columns)}
          remove={() => without(index)}
        />
      ))}
      {sort && (
        <Chip
          icon={sort.descending ? ArrowDown : ArrowUp}
          text={t('sortedBy', { name: sort.column })}
          aside={columns && !fieldNamed(columns, sort.column) && whyAbsent(sort.column, tab)}
          remove={() => updateTab(id, { sort: undefined })}
        />
      )}
    </ul>
  );
}
