// The first rows of a flat file are shown while the rest is read, and then a grid of the whole file replaces theirs.
// The place is handed from one grid to the other on the tab's link, so that the user does not notice the change.
import { useState } from 'react';
import type { View } from '../../core/model/selection';
import { keyOf } from '../state/key';
import type { GridPlace, Link } from '../state/link';

interface FirstRowsPlace {
  /** Where the grid of this view's first rows was, if this grid replaces it. */
  inherited: GridPlace | undefined;
  remember(place: GridPlace): void;
}

export function useFirstRowsPlace({ firstRows, ...wholeView }: View, link: Link): FirstRowsPlace {
  const [viewKey] = useState(() => keyOf(wholeView));
  const [inherited] = useState(() => (link.place.firstRows?.viewKey === viewKey ? link.place.firstRows : undefined));
  function remember(place: GridPlace): void {
    link.place.firstRows = firstRows ? { ...place, viewKey } : undefined;
  }
  return { inherited, remember };
}
