// Which cells, rows and series the known damage of a source touches.
import { useLayoutEffect, useMemo } from 'react';
import { useStore } from 'zustand';
import { splitPath, tableDevicePath } from '../../core/model/paths';
import { groupId, pickState, seriesId } from '../../core/model/picks';
import type { ViewInfo } from '../../core/model/protocol';
import { overlaps } from '../../core/model/time';
import { typedName } from '../../core/model/types';
import type { Field } from '../../core/model/types';
import { keyOf } from '../state/key';
import { linkOf, lossOf } from '../state/link';
import type { Loss } from '../state/link';
import type { Tab } from '../state/tab';

/** Forgets the damage of the last version of the source, and ends its check when the tab is reloaded or closed. */
export function useFreshDamage(tab: Tab): void {
  const link = linkOf(tab);
  const { locations, revision, version } = tab.source;
  const openingKey = keyOf([locations, revision]);
  useLayoutEffect(() => link.setState({ losses: [] }), [link, openingKey, version]);
  useLayoutEffect(
    () => () => {
      link.getState().check?.cancel();
      link.setState({ check: undefined });
    },
    [link, openingKey],
  );
}

/** What reading has come upon so far, and what a check of this version has found. */
export function useLosses(tab: Tab): Loss[] {
  const link = linkOf(tab);
  const met = useStore(link, ({ losses }) => losses);
  const findings = useStore(link, ({ check }) => (check?.version === tab.source.version ? check?.findings : undefined));
  return useMemo(() => {
    const all = [...met, ...(findings ?? []).flatMap((notice) => lossOf(notice) ?? [])];
    return [...new Map(all.map((loss) => [loss.key, loss])).values()];
  }, [met, findings]);
}

/** The losses of the ticked series within the view's table and time range. */
export function lossesInView(
  losses: readonly Loss[],
  picks: Tab['selection']['picks'],
  { table, range }: ViewInfo,
): Loss[] {
  return losses.filter((loss) => {
    const [first, ...rest] = splitPath(loss.device);
    if (table !== undefined && first !== tableDevicePath(table, [])) return false;
    const id = groupId(table === undefined ? [first, ...rest] : [table, rest.join('.')]);
    const isTicked = pickState(picks, loss.measurement === undefined ? id : seriesId(id, loss.measurement));
    return isTicked !== false && (!range || overlaps(range, loss));
  });
}

/** Whether a column can hold the lost values. In the narrow form it also depends on each row's device. */
export function touchesColumn({ device, measurement }: Loss, { name, type, role, series }: Field): boolean {
  if (role || (series && series.device !== device)) return false;
  return measurement === undefined || [measurement, typedName(measurement, type)].includes(series?.measurement ?? name);
}

/** Whether a narrow row is of this device. `labels` are its cells in the device or tag columns, which are `fields`. */
export function isRowOfDevice(
  device: string,
  labels: (string | null)[],
  fields: readonly Field[],
  table: string | undefined,
): boolean {
  if (fields[0]?.role === 'device') return labels[0] === device;
  if (table !== undefined) return tableDevicePath(table, labels) === device;
  const path = labels.filter((label) => label !== null).join('.');
  return device === path || device === `root.${path}`;
}

/** `label` is the whole path of a charted series. */
export function touchesSeries({ device, measurement }: Loss, label: string): boolean {
  return measurement === undefined
    ? splitPath(label).slice(0, -1).join('.') === device
    : label === `${device}.${measurement}`;
}

export const lostName = ({ device, measurement }: Loss): string =>
  measurement === undefined ? device : `${device}.${measurement}`;
