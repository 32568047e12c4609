// The two cursors over the plot. Neither can pass the other.
import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { covers, maxTime, minTime, overlaps } from '../../core/model/time';
import type { TimeRange } from '../../core/model/time';
import { formatTime } from '../../core/model/time-text';
import { placeAt, placeOver, timeUnder } from '../chart/context';
import { fractionOf } from '../chart/range';
import type { Scene } from '../chart/scene';
import { t } from '../text/text';
import { followDrag } from '../ui/pointer';
import { clampTo, restingTime, roundTicks } from './cursor-times';

export const CURSOR_NAMES = { from: 'A', to: 'B' };
const KEY_STEP_PX = 4;

interface Props {
  scene: Scene;
  cursors: TimeRange;
  /** Is told of each move, and whether it is the last of its gesture. */
  move(cursors: TimeRange, isLast: boolean): void;
}

function Cursor({ scene, cursors, move, end }: Props & { end: keyof TimeRange }): ReactNode {
  const { range, clock } = scene;
  const time = cursors[end];
  const withTime = (next: bigint): TimeRange =>
    end === 'from' ? { ...cursors, from: minTime(next, cursors.to) } : { ...cursors, to: maxTime(next, cursors.from) };

  function onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const handle = down.currentTarget;
    let last = cursors;
    const follow = (spot: { clientX: number }): void => {
      last = withTime(restingTime(scene, timeUnder(scene, handle, spot)));
      move(last, false);
    };
    followDrag(down, follow, () => move(last, true));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = roundTicks(scene, KEY_STEP_PX) * (event.shiftKey ? 10n : 1n);
    const targets: Record<string, bigint> = {
      ArrowLeft: time - step,
      ArrowRight: time + step,
      Home: range.from,
      End: range.to,
    };
    if (!(event.key in targets) || event.altKey) return;
    event.preventDefault();
    move(withTime(clampTo(range, targets[event.key])), true);
  }

  if (!covers(range, { from: time, to: time })) return null;
  return (
    <div
      className={`cursor ${end}`}
      style={{ ...placeAt(scene, time), width: undefined }}
      role="slider"
      tabIndex={0}
      aria-label={t('cursorNamed', { name: CURSOR_NAMES[end] })}
      aria-valuenow={Math.round(100 * fractionOf(time, range))}
      aria-valuetext={formatTime(time, clock)}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    >
      <span>{CURSOR_NAMES[end]}</span>
    </div>
  );
}

export function Cursors(props: Props): ReactNode {
  const { scene, cursors } = props;
  return (
    <>
      {overlaps(cursors, scene.range) && <div className="between-cursors" style={placeOver(scene, cursors)} />}
      <Cursor {...props} end="from" />
      <Cursor {...props} end="to" />
    </>
  );
}
