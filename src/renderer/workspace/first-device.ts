// A source of thousands of series starts with one device ticked.
import { isGroupId, pickState, ROOT_ID } from '../../core/model/picks';
import type { SourceInfo } from '../../core/model/protocol';
import type { Tab } from '../state/tab';

/** The id of the one device or group that is ticked, if nothing else is. */
export function onlyTickedGroup({ selection: { picks } }: Tab): string | undefined {
  if (picks?.length !== 2 || picks.some(({ search }) => search !== undefined)) return undefined;
  const [all, own] = picks;
  return all.id === ROOT_ID && !all.on && own.on && isGroupId(own.id) ? own.id : undefined;
}

/** Whether SQL and exports leave out series that the user may never have unticked. */
export const leavesSeriesOut = ({ selection }: Tab, { firstDevice }: SourceInfo): boolean =>
  firstDevice !== undefined && pickState(selection.picks, ROOT_ID) !== true;

/**
 * The changes that tick the first device of a new tab, unless the user has ticked or queried already. The device of a
 * folder's first files gives way only if the whole folder shows another table.
 */
export function firstDeviceChanges(tab: Tab, { firstDevice }: SourceInfo): Partial<Tab> | undefined {
  const { fresh, selection, sql } = tab;
  if (!fresh || !firstDevice || sql || selection.table !== undefined) return undefined;
  const isMisplaced =
    fresh.device && fresh.device.id === onlyTickedGroup(tab) && fresh.device.table !== firstDevice.table;
  if (selection.picks && !isMisplaced) return undefined;
  const picks = [
    { id: ROOT_ID, on: false },
    { id: firstDevice.id, on: true },
  ];
  return { selection: { ...selection, picks }, fresh: { device: firstDevice } };
}
