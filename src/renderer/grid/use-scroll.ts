import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import type { RefObject } from 'react';
import { clampOffset, isScaled, offsetOfScroll, scrollOfOffset } from './scroll';
import type { Axis } from './scroll';

/**
 * An offset into the content, tied to one scrollbar. Where the scrollbar is scaled, one of its pixels is many rows, so
 * the wheel and the keys move the offset itself and the scrollbar follows.
 */
export function useScroll(
  ref: RefObject<HTMLElement | null>,
  side: 'scrollTop' | 'scrollLeft',
  axis: Axis,
  initialPx: number,
  onUserScroll?: () => void,
): [number, (offsetPx: number) => void] {
  const [wantedPx, setWantedPx] = useState(initialPx);
  const offsetPx = clampOffset(axis, wantedPx);
  const scrollPx = scrollOfOffset(axis, offsetPx);
  // The scrollbar's position as this hook last set or read it. A scroll event with any other comes from the user.
  const known = useRef(0);

  useLayoutEffect(() => {
    const element = ref.current!;
    if (Math.abs(known.current - scrollPx) < 1) return;
    element[side] = scrollPx;
    known.current = element[side];
  });

  const onScroll = useEffectEvent(() => {
    if (ref.current![side] === known.current) return;
    known.current = ref.current![side];
    // The browser scrolls an element that has grown at its end, and reports that before the new size.
    if (ref.current![side === 'scrollTop' ? 'clientHeight' : 'clientWidth'] !== axis.viewportPx) return;
    setWantedPx(offsetOfScroll(axis, known.current));
    onUserScroll?.();
  });
  const onWheel = useEffectEvent((event: WheelEvent) => {
    // Shift turns the wheel sideways.
    const acrossPx = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    const downPx = event.shiftKey ? 0 : event.deltaY;
    const isVertical = Math.abs(downPx) > Math.abs(acrossPx);
    if (side !== (isVertical ? 'scrollTop' : 'scrollLeft')) return;
    event.preventDefault();
    setWantedPx((old) => clampOffset(axis, clampOffset(axis, old) + (isVertical ? downPx : acrossPx)));
    onUserScroll?.();
  });
  const scaled = isScaled(axis);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    ref.current!.addEventListener('scroll', () => onScroll(), { signal });
    if (scaled) ref.current!.addEventListener('wheel', (event) => onWheel(event), { signal, passive: false });
    return () => listening.abort();
  }, [ref, scaled]);

  return [offsetPx, setWantedPx];
}
