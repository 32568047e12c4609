// What the window is told of a source that it opens.
import type { Source } from '../connectors/source';
import { isFirstFiles } from '../model/first-files';
import { ROOT_ID } from '../model/picks';
import type { SourceInfo, TreeNode } from '../model/protocol';
import type { SourceRef } from '../model/selection';
import type { Task } from '../model/task';

/** From this many series on, the first rows of them all would be slow to come and of little use. */
const MANY_SERIES = 2000;

/** The first device in the tree's order, of the table or the tree that is shown unless another is chosen. */
async function findFirstDevice(source: Source, task: Task): Promise<TreeNode | undefined> {
  const { models, tables } = source.info;
  const table = models.some((model) => model !== 'table') ? undefined : tables[0];
  const nodesBelow = async (parent: string, limit: number): Promise<TreeNode[]> =>
    (await source.children({ parent, natural: true, offset: 0, limit }, task)).items;
  let node = (await nodesBelow(ROOT_ID, tables.length + 1)).find((top) => top.table === table);
  while (node && node.kind !== 'device') node = (await nodesBelow(node.id, 1)).at(0);
  return node;
}

export async function describeSource(ref: SourceRef, source: Source, task: Task): Promise<SourceInfo> {
  const { range, files, sizeBytes, devices, series = 0, ...withoutTotals } = source.info;
  const info = isFirstFiles(ref) ? { ...withoutTotals, isPartial: true } : source.info;
  // A flat file opens as it was saved, with all its rows.
  const device = series >= MANY_SERIES && !info.hasRows ? await findFirstDevice(source, task) : undefined;
  if (!device || device.seriesCount === series) return info;
  return { ...info, firstDevice: { id: device.id, table: device.table } };
}
