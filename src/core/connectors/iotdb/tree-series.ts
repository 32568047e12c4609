// The series of the tree that a selection means, as far as the user may read them.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/iotdb';
import { compareNames } from '../../model/paths';
import { isGroupId, isPicked, levelsOfId, ROOT_ID, TREE_ID } from '../../model/picks';
import type { Selection } from '../../model/selection';
import type { Catalog, DeviceInfo } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { seriesFilter } from '../../table/select';
import { byName, serverPattern, seriesWithoutCount } from './client/catalog';
import { nameSome } from './client/examples';
import { anyDepth, sqlPath } from './client/names';
import { findSeries } from './client/readable';
import type { FoundSeries } from './client/readable';
import { readAccess } from './client/rights';
import type { Server } from './client/server';

/** Patterns that cover the selection, and perhaps more. */
function patternsOf(server: Server, { patterns, picks }: Selection): string[] {
  if (patterns?.length) return patterns.map((pattern) => serverPattern(server, pattern));
  const ticked = isPicked(picks, ROOT_ID) ? [ROOT_ID] : picks!.filter(({ on }) => on).map(({ id }) => id);
  return ticked
    .filter((id) => id === ROOT_ID || id.startsWith(TREE_ID))
    .map((id) =>
      isGroupId(id)
        ? `${sqlPath(server, levelsOfId(id))}.${anyDepth(server)}`
        : `${sqlPath(server, levelsOfId(id).slice(0, -1))}.*`,
    );
}

export const deviceAt = (path: string): DeviceInfo => ({ path, aligned: false, range: undefined, series: [] });

/** The selected series by the paths of their devices, in order. What the user may not read is named in a notice. */
export async function selectedSeries(
  server: Server,
  selection: Selection,
  task: Task,
): Promise<Map<string, FoundSeries[]>> {
  const { user, label } = server;
  const access = await readAccess(server, task);
  const patterns = new Set(patternsOf(server, selection));
  const found = new Map<string, Map<string, FoundSeries>>();
  for (const pattern of patterns)
    for await (const series of findSeries(server, pattern, access, task)) {
      const path = series.device.join('.');
      (found.get(path) ?? found.set(path, new Map()).get(path)!).set(series.name, series);
    }
  const filterFor = seriesFilter(selection);
  const selected = new Map<string, FoundSeries[]>();
  const denied: string[] = [];
  for (const path of [...found.keys()].sort(compareNames)) {
    const includes = filterFor(deviceAt(path));
    const own = [...found.get(path)!.values()].filter(({ name }) => includes(name)).sort(byName);
    for (const { name, isDenied } of own) if (isDenied) denied.push(`${path}.${name}`);
    const readable = own.filter(({ isDenied }) => !isDenied);
    if (readable.length) selected.set(path, readable);
  }
  if (access.readable?.length === 0 && patterns.size > 0)
    throw new TidescopeError('permission', say.readsNothing({ user, server: label }));
  if (denied.length) {
    const message = say.seriesDenied({ user, n: denied.length, names: nameSome(denied) });
    if (selected.size === 0) throw new TidescopeError('permission', message);
    task.notify(createNotice('loss', 'general', message));
  }
  if (access.readable && !access.readsAll && patterns.has(`root.${anyDepth(server)}`))
    task.notify(createNotice('warning', 'general', say.readsOnly({ user, names: nameSome(access.readable) })));
  return selected;
}

/** A catalog of the selected series. It has no counts, and does not say which devices are aligned. */
export async function treeCatalog(server: Server, selection: Selection, task: Task): Promise<Catalog> {
  const selected = await selectedSeries(server, selection, task);
  const devices = [...selected].map(([path, series]) => ({
    ...deviceAt(path),
    series: series.map(seriesWithoutCount),
  }));
  return { tables: [], devices };
}
