// A table that was exported in the wide form reads back as one without tags, whose columns are named by paths.
import { groupBy } from '../../model/lists';
import { splitPath, unquoteLevel } from '../../model/paths';
import type { SetDevice } from '../series-set';

/** The devices that the names of such a table's columns speak of. Any other device is returned as it is. */
export function splitWideTable(whole: SetDevice): SetDevice[] {
  const { table } = whole.device;
  const paths = whole.measurements.map(({ name }) => splitPath(name));
  const isWide = paths.every((levels) => levels.length > 1 && unquoteLevel(levels[0]) === table?.name);
  if (!table || table.tags.length > 0 || !isWide) return [whole];
  return [...groupBy([...paths.keys()], (at) => paths[at].slice(0, -1).join('.'))].map(([path, columns]) => ({
    device: { path, aligned: true },
    measurements: columns.map((at) => ({ name: paths[at].at(-1)!, type: whole.measurements[at].type })),
    read: (positions, task) =>
      whole.read(
        positions.map((at) => columns[at]),
        task,
      ),
  }));
}
