// Dialogs and pop-up menus. Their code is loaded when they are first shown.
import { Fragment } from 'react';
import type { ComponentType, MouseEvent, ReactNode } from 'react';
import { create } from 'zustand';
import type { Closable, MenuItem } from './overlay-props';

export type { Closable, MenuItem };

type ResultOf<Props> = Props extends Closable<infer Result> ? Result : never;

const useOverlays = create<{ id: number; element: ReactNode }[]>(() => []);
let nextId = 0;

export const hasOverlay = (): boolean => useOverlays.getState().length > 0;

/** Resolves with what the overlay passes to `close`, once the focus is back where it was. */
export async function show<Props extends Closable<never>>(
  module: Promise<{ default: ComponentType<Props> }>,
  props: Omit<Props, 'close'>,
): Promise<ResultOf<Props> | undefined> {
  const { default: Overlay } = await module;
  const opener = document.activeElement as HTMLElement | null;
  const id = nextId++;
  const result = await new Promise<ResultOf<Props> | undefined>((close) => {
    const element = <Overlay {...({ ...props, close } as unknown as Props)} />;
    useOverlays.setState((shown) => [...shown, { id, element }], true);
  });
  useOverlays.setState((shown) => shown.filter((overlay) => overlay.id !== id), true);
  await new Promise((resolve) => setTimeout(resolve));
  opener?.focus({ preventScroll: true });
  return result;
}

export const confirm = async (title: string, message: string, action: string, detail?: string): Promise<boolean> =>
  (await show(import('./ConfirmDialog'), { title, message, action, detail })) ?? false;

export const showText = (title: string, text: string): void => void show(import('./TextDialog'), { title, text });

function anchorOf(at: MouseEvent | Element): Element | undefined {
  if (at instanceof Element) return at;
  return at.type === 'contextmenu' ? undefined : at.currentTarget;
}

/** At the pointer for a context menu, and otherwise below the element. */
export function showMenu(at: MouseEvent | Element, entries: (MenuItem | false | undefined)[]): void {
  const element = anchorOf(at);
  const box = element?.getBoundingClientRect();
  const [x, y] = box ? [box.left, box.bottom] : [(at as MouseEvent).clientX, (at as MouseEvent).clientY];
  const items = entries.filter((entry) => entry !== false && entry !== undefined);
  void show(import('./PopupMenu'), { x, y, items }).then((run) => run?.());
}

export function Overlays(): ReactNode {
  return useOverlays().map(({ id, element }) => <Fragment key={id}>{element}</Fragment>);
}
