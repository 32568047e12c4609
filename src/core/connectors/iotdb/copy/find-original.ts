// Decides whether a write to a server is a copy, which takes the schema along.
import type { ExportInput } from '../../../export/input';
import { TidescopeError } from '../../../model/errors';
import { requireWholeCopy } from '../../../model/export';
import type { TargetRef } from '../../../model/export';
import { serverAt, targetServerAt } from '../../../model/kinds';
import { copyMessages } from '../../../model/messages/copy';
import { pickState, ROOT_ID } from '../../../model/picks';
import type { Selection, SourceRef } from '../../../model/selection';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { readAddressSettings } from '../client/parameters';
import { isBackup, openBackup } from './backup-folder';
import type { Original } from './definition';
import { openServerOriginal } from './from-server';

const isReshaped = (selection: Selection, target: TargetRef): boolean =>
  (target.table ?? selection.unfold) !== undefined || target.model === 'tree' || target.model === 'aligned';

/** Whether a selection of a server arrives at the target as it is: the tree in a tree, or tables in a database. */
export function keepsSchema(ref: SourceRef, selection: Selection, target: TargetRef): boolean {
  if (target.allDatabases) return true;
  if (targetServerAt(target.location)?.kind !== 'iotdb' || isReshaped(selection, target)) return false;
  const [from, to] = [ref.locations[0], target.location].map(readAddressSettings);
  if (from.database !== undefined || selection.table !== undefined) return to.database !== undefined;
  return !from.usesTables && !to.usesTables && target.model === undefined;
}

/** Undefined where only values are written. A backup is restored whole unless a part of it is asked for. */
export async function findOriginal(
  { origin, secrets }: ExportInput,
  target: TargetRef,
  task: Task,
): Promise<Original | undefined> {
  const { allDatabases = false } = target;
  const { database } = readAddressSettings(target.location);
  if (allDatabases && database) throw new TidescopeError('usage', copyMessages.allNeedsNoDatabase());
  if (origin && serverAt(origin.ref.locations[0])?.kind === 'iotdb')
    return keepsSchema(origin.ref, origin.selection, target)
      ? openServerOriginal(origin, allDatabases, secrets, task)
      : undefined;
  if (!origin || !(await isBackup(origin, task))) {
    if (allDatabases) throw new TidescopeError('usage', copyMessages.needsServerOrBackup());
    return undefined;
  }
  const { ref, selection } = origin;
  const isNarrowed = Boolean(selection.patterns?.length) || pickState(selection.picks, ROOT_ID) !== true;
  if (allDatabases && isNarrowed) throw new TidescopeError('usage', copyMessages.restoresWhole());
  if (isNarrowed || (database ?? selection.table ?? target.model) || isReshaped(selection, target)) {
    task.notify(createNotice('info', 'general', copyMessages.onlyValues({ location: ref.locations[0] })));
    return undefined;
  }
  requireWholeCopy({ source: ref, selection }, target);
  return openBackup(origin, task);
}
