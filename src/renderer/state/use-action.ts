import { useEffect } from 'react';
import type { Link, TabAction } from './link';

/** Offers an action to the commands for as long as the component is shown. */
export function useAction(link: Link, name: TabAction, action: (() => void) | undefined): void {
  useEffect(() => {
    link.actions[name] = action;
    return () => void delete link.actions[name];
  });
}

/** As `useAction`, for several. */
export function useActions(link: Link, actions: Link['actions']): void {
  useEffect(() => {
    Object.assign(link.actions, actions);
    return () => Object.keys(actions).forEach((name) => delete link.actions[name as TabAction]);
  });
}
