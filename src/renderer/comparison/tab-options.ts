import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';

/** Tabs of the same name are told apart by their whole locations. */
export function tabOptions(tabs: Tab[]): (readonly [number, string])[] {
  const titles = tabs.map(({ source }) => titleOf(source));
  const isShared = (title: string): boolean => titles.indexOf(title) !== titles.lastIndexOf(title);
  return tabs.map(({ id, source }, at) => [id, isShared(titles[at]) ? source.locations[0] : titles[at]]);
}
