// What stands between the selection and the rows on screen: a query, filters and an order. Each can be taken off.
import { ArrowDown, ArrowUp, ListFilter, SquareTerminal, X } from 'lucide-react';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ViewInfo } from '../../core/model/protocol';
import type { ColumnFilter } from '../../core/model/selection';
import { parseTime } from '../../core/model/time-text';
import { clockOf } from '../../core/model/value-text';
import { operatorLabels } from '../grid/operators';
import { showSelection, updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { formatShortTime } from '../text/format';
import { t } from '../text/text';
import { Tool } from '../ui/controls';

function Chip({ icon: Icon, text, remove }: { icon: LucideIcon; text: string; remove(): void }): ReactNode {
  return (
    <li className="chip">
      <Icon />
      <span className="clip" title={text}>
        {text}
      </span>
      <Tool icon={X} label={t('remove', { name: text })} onClick={remove} />
    </li>
  );
}

function filterText({ column, operator, value = '' }: ColumnFilter, info: ViewInfo | undefined): string {
  const field = info?.fields.find(({ name }) => name === column);
  const clock = field?.type === 'TIMESTAMP' && /^-?\d+$/.test(value) ? clockOf(field, info!.clock) : undefined;
  return `${column} ${operatorLabels()[operator]} ${clock ? formatShortTime(parseTime(value, clock), clock) : value}`.trim();
}

export function Chips({ tab, info }: { tab: Tab; info: ViewInfo | undefined }): ReactNode {
  const { id, sql, filters = [], sort } = tab;
  if (!sql && !sort && filters.length === 0) return null;
  const without = (index: number): void =>
    updateTab(id, { filters: filters.length > 1 ? filters.toSpliced(index, 1) : undefined });
  return (
    <ul className="chips" aria-label={t('filters')}>
      {sql && <Chip icon={SquareTerminal} text={t('queryResult')} remove={() => showSelection(id)} />}
      {filters.map((filter, index) => (
        <Chip key={index} icon={ListFilter} text={filterText(filter, info)} remove={() => without(index)} />
      ))}
      {sort && (
        <Chip
          icon={sort.descending ? ArrowDown : ArrowUp}
          text={t('sortedBy', { name: sort.column })}
          remove={() => updateTab(id, { sort: undefined })}
        />
      )}
    </ul>
  );
}
