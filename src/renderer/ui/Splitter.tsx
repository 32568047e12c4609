import type { ReactNode } from 'react';
import { clamp, followDrag } from './pointer';

const KEY_STEPS_PX: Record<string, number> = { ArrowLeft: -16, ArrowUp: -16, ArrowRight: 16, ArrowDown: 16 };

interface Props {
  label: string;
  orientation: 'horizontal' | 'vertical';
  min: number;
  max: number;
  value: number;
  onChange(sizePx: number): void;
}

/** Resizes the pane before it. */
export function Splitter({ label, orientation, min, max, value, onChange }: Props): ReactNode {
  const axis = orientation === 'vertical' ? 'clientX' : 'clientY';
  const resize = (byPx: number): void => onChange(Math.round(clamp(value + byPx, min, max)));
  return (
    <div
      className={`splitter ${orientation}`}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={value}
      onPointerDown={(start) => followDrag(start, (event) => resize(event[axis] - start[axis]))}
      onKeyDown={({ key }) => key in KEY_STEPS_PX && resize(KEY_STEPS_PX[key])}
    />
  );
}
