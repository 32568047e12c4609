// Which of a tab's filters and order apply to the columns that it has now. The others are set aside, and stay in the tab.
import type { Refinement } from '../../core/model/desktop';
import { filterValue, listedValues } from '../../core/model/filter-values';
import type { ViewInfo } from '../../core/model/protocol';
import type { ColumnFilter } from '../../core/model/selection';
import type { Field } from '../../core/model/types';

export type Columns = Pick<ViewInfo, 'fields' | 'clock'>;

export const fieldNamed = ({ fields }: Columns, column: string): Field | undefined =>
  fields.find(({ name }) => name === column);

/** A column of the same name may have another type in another table, or under other import choices. */
export function filterApplies(filter: ColumnFilter, columns: Columns): boolean {
  const field = fieldNamed(columns, filter.column);
  if (!field) return false;
  try {
    filterValue(field, filter, columns.clock);
    listedValues(field, filter, columns.clock);
    return true;
  } catch {
    return false;
  }
}

/** Nothing applies until the columns are known. */
export function appliedRefinement({ filters, sort }: Refinement, columns: Columns | undefined): Refinement {
  const applied = columns && filters?.filter((filter) => filterApplies(filter, columns));
  return {
    filters: applied?.length ? applied : undefined,
    sort: columns && sort && fieldNamed(columns, sort.column) ? sort : undefined,
  };
}
