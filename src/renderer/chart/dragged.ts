// The series that is being dragged towards a lane, from the tree or from the legend.
import type { DragEvent, HTMLAttributes } from 'react';
import { create } from 'zustand';

export interface Dragged {
  id: string;
  /** For a series of the tree: puts it on the chart, unless it is there already. */
  chart?(): void;
}

export const useDragged = create<{ dragged?: Dragged }>(() => ({}));

export const endDrag = (): void => useDragged.setState({ dragged: undefined });

export function dragAttributes(dragged: Dragged): HTMLAttributes<HTMLElement> {
  function onDragStart({ dataTransfer, currentTarget }: DragEvent): void {
    dataTransfer.setData('application/x-tidescope-series', 'series');
    dataTransfer.effectAllowed = 'move';
    // The browser gives up a drag if something covers its source while it starts.
    const timer = setTimeout(() => useDragged.setState({ dragged }));
    // React would not hear of the end if the row had scrolled out of the tree by then.
    const onEnd = (): void => {
      clearTimeout(timer);
      endDrag();
    };
    currentTarget.addEventListener('dragend', onEnd, { once: true });
  }
  return { draggable: true, onDragStart };
}
