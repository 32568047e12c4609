import type { TargetRef } from '../model/export';
import { flatKindOf, targetServerAt } from '../model/kinds';
import type { SourceInfo } from '../model/protocol';
import { findTable } from '../table/select';

/** Whether a source has a table of this name, alone or after its database's. */
export const hasTable = ({ tables, fullTableNames = {} }: SourceInfo, name: string): boolean =>
  findTable([...tables, ...Object.values(fullTableNames)], name) !== undefined;

/** In a conversion, `--table` picks a table that the source has, and otherwise names the new one. */
export function namesNewTable(info: SourceInfo, table: string | undefined, target: TargetRef): boolean {
  const { tables, remote } = info;
  if (table === undefined || hasTable(info, table)) return false;
  const holdsTables = target.model
    ? target.model === 'table'
    : targetServerAt(target.location) !== undefined || !flatKindOf(target.location);
  return tables.length === 0 || (!remote && tables.length === 1 && holdsTables);
}
