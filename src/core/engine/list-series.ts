// Every series of a source, with its true count where that can be had without asking a server to count.
import { pathMatcher, splitPath } from '../model/paths';
import { levelsOfId, ROOT_ID } from '../model/picks';
import type { Selection } from '../model/selection';
import type { Task } from '../model/task';
import { selectedRange, selectEverywhere } from '../table/select';
import { measureSeries } from '../table/series-chart';
import { requireRows } from '../connectors/source';
import type { ListedSeries, Source } from '../connectors/source';

const PAGE_NODES = 5000;

async function* walkTree(source: Source, parent: string, task: Task): AsyncGenerator<ListedSeries> {
  for (let offset = 0, more = true; more;) {
    const page = await source.children({ parent, offset, limit: PAGE_NODES }, task);
    for (const { id, kind, type, table, count, range } of page.items)
      if (kind === 'series') yield { name: levelsOfId(id).join('.'), type: type!, table, count, range };
      else yield* walkTree(source, id, task);
    offset += page.items.length;
    more = page.more;
  }
}

export async function listSeries(source: Source, selection: Selection, task: Task): Promise<ListedSeries[]> {
  if (source.rows || selection.form === 'rows') return requireRows(source).listSeries(selection, task);
  const listed: ListedSeries[] = [];
  const store = source.info.remote ? undefined : await source.store?.(task);
  if (!store) {
    const matchers = selection.patterns?.map(pathMatcher);
    for await (const series of walkTree(source, ROOT_ID, task))
      if (matchers?.some((fits) => fits(splitPath(series.name))) ?? true) listed.push(series);
    return listed;
  }
  const range = selectedRange(selection, source.info.clock);
  for (const { table, devices } of selectEverywhere(store.catalog, selection, task))
    for (const { index, info, series: chosen } of devices)
      for (const series of chosen) {
        const { name, type } = info.series[series];
        listed.push({
          name: `${info.path}.${name}`,
          type,
          table: table?.name,
          ...(await measureSeries({ store, device: index, series }, range, task)),
        });
      }
  return listed;
}
