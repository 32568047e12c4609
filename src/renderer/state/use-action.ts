import { useEffect } from 'react';
import type { Link, TabAction } from './link';

/** Offers actions to the commands for as long as the component is shown. */
export function useActions(link: Link, actions: Link['actions']): void {
  useEffect(() => {
    Object.assign(link.actions, actions);
    return () => Object.keys(actions).forEach((name) => delete link.actions[name as TabAction]);
  });
}

export function useAction(link: Link, name: TabAction, action: (() => void) | undefined): void {
  useActions(link, { [name]: action });
}
