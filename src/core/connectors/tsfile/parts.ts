// Divides TsFiles by time among the tasks of a cluster. Each task opens only the files that its times touch.
import { estimatePoints, splitByTime } from '../../table/partitions';
import type { SeriesView } from '../../table/scan';
import { selectEverywhere } from '../../table/select';
import type { Divider, Division, Share } from '../connector';
import type { SelectedTable } from '../source';
import { filesChooser } from './choose-files';
import type { TsFileSource } from './source';

/** Some seconds of decoding, beside which the start of a task's process is small. */
const POINTS_PER_PART = 25_000_000;
const MAX_PARTS = 4096;

/** Without a table, the shares cover every selected series, of the tree and of all tables. */
async function divide({ source, selection, range, task }: Division, table?: SelectedTable): Promise<Share[]> {
  if (range.from > range.to) return [];
  const store = await (source as TsFileSource).store(task);
  const groups = selectEverywhere(store.catalog, selection, task).filter(
    (group) => !table || group.table?.name === table.name,
  );
  const devices = groups.flatMap((group) => group.devices);
  const view: SeriesView = { store, range, layout: { form: 'narrow', devices, columns: [] } };
  const count = selection.partitions ?? Math.min(MAX_PARTS, Math.ceil(estimatePoints(view) / POINTS_PER_PART) || 1);
  const columns = table?.fields.map(({ name }) => name) ?? [];
  const filesFor = filesChooser(store, { selection, columns, tables: groups.map((group) => group.table?.name) }, task);
  const shares: Share[] = [];
  for (const partition of await splitByTime(view, count, task))
    shares.push({ ...partition, files: await filesFor(partition.range) });
  return shares.filter(({ files }) => files?.length !== 0);
}

export const divider: Divider = {
  divideTable: divide,
  divideSeries: divide,
  pinLayout: ({ form, name }) => ({ form, table: name, allColumns: false }),
};
