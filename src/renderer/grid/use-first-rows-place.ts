// The first rows of a flat file are shown while the rest is read, and then a grid of the whole file replaces theirs.
// The place is handed from one grid to the other on the tab's link, so that the user does not notice the change.
// A view that was left to show a row in context gets its place back in the same way.
import { useEffect, useState } from 'react';
import type { View } from '../../core/model/selection';
import { withoutVersion } from '../../core/model/version';
import { keyOf } from '../state/key';
import type { GridPlace, Link } from '../state/link';

interface FirstRowsPlace {
  /** Where the last grid of this view was, if this one takes its place over. */
  inherited: GridPlace | undefined;
  remember(place: GridPlace): void;
}

/** The same for every version of a view. */
export const placeKeyOf = ({ source, selection, sql, filters, sort }: View): string =>
  keyOf([withoutVersion(source), selection, sql, filters, sort]);

function forgetLeft({ place }: Link, viewKey: string): void {
  if (place.left?.viewKey === viewKey) place.left = undefined;
}

export function useFirstRowsPlace(view: View, link: Link): FirstRowsPlace {
  const [viewKey] = useState(() => placeKeyOf(view));
  const [inherited] = useState(() =>
    [link.place.firstRows, link.place.left].find((place) => place?.viewKey === viewKey),
  );
  useEffect(() => forgetLeft(link, viewKey), [link, viewKey]);
  function remember(place: GridPlace): void {
    link.place.firstRows = view.firstRows ? { ...place, viewKey } : undefined;
  }
  return { inherited, remember };
}
