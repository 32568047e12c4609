// Searching and grouping lists.

/** The first of `count` items for which `isPast` holds, given that it then holds for all the rest. */
export function firstWhere(count: number, isPast: (index: number) => boolean): number {
  let start = 0;
  while (start < count) {
    const middle = (start + count) >>> 1;
    if (isPast(middle)) count = middle;
    else start = middle + 1;
  }
  return start;
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
