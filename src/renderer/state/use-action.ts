import { useEffect } from 'react';
import type { Link, TabAction } from './link';

/** Offers an action to the commands for as long as the component is shown. */
export function useAction(link: Link, name: TabAction, action: (() => void) | undefined): void {
  useEffect(() => {
    link.actions[name] = action;
    return () => void delete link.actions[name];
  });
}
