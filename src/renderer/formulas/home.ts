// The device that a formula belongs to.
import { deviceIdOf, groupId, ROOT_ID } from '../../core/model/picks';
import type { TreeNode } from '../../core/model/protocol';
import type { Formula, SourceRef } from '../../core/model/selection';
import { ask } from '../engine/client';

const MAX_DEPTH = 32;
const FIRST_NODES = 50;

export type Home = Pick<Formula, 'device' | 'table'>;

/** For a device or one of its series. */
export const homeOf = ({ id, table }: Pick<TreeNode, 'id' | 'table'>): Home => ({
  device: deviceIdOf(id),
  table,
});

/** The device of the tree's first series, in the table on screen if it has one. */
export async function findFirstHome(source: SourceRef, table: string | undefined): Promise<Home | undefined> {
  let parent = table === undefined ? ROOT_ID : groupId([table]);
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const { items } = await ask('children', { source, parent, natural: true, offset: 0, limit: FIRST_NODES });
    const node =
      items.find(({ kind }) => kind === 'series') ?? items.find((item) => item.table === table) ?? items.at(0);
    if (!node || node.kind === 'series') return node && homeOf(node);
    parent = node.id;
  }
  return undefined;
}
