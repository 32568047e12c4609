// Shifts lines in time by dragging, or with the arrow keys.
import { useState } from 'react';
import { addShifts, nanosPerTick } from '../../core/model/time-shift';
import { updateTab } from '../state/store';
import type { Tab } from '../state/tab';
import { ticksPerPx } from './scene';
import type { Scene } from './scene';
import { shiftOf, withShift } from './setup';
import type { Setup, ShiftTarget } from './setup';

/** In nanoseconds: the powers of ten up to ten seconds, a minute, ten minutes, and hours. */
const ROUND_LENGTHS = [
  ...Array.from({ length: 11 }, (_, power) => 10n ** BigInt(power)),
  ...[60n, 600n, 3600n, 86_400n].map((seconds) => seconds * 1_000_000_000n),
];

export interface Shifter {
  /** What a plain drag and the arrow keys shift, for as long as they do not zoom and pan. */
  armed: ShiftTarget | undefined;
  arm(target: ShiftTarget | undefined): void;
  /** The setup to draw while a drag goes on. */
  draft: Setup | undefined;
  preview(target: ShiftTarget, nanos: bigint): void;
  shift(target: ShiftTarget, nanos: bigint): void;
}

const pixelNanos = (scene: Scene): number => ticksPerPx(scene) * Number(nanosPerTick(scene.clock.unit));

/** A round length of time that is no wider than a pixel, or else one tick. */
export function shiftStep(scene: Scene): bigint {
  const most = Math.max(pixelNanos(scene), Number(nanosPerTick(scene.clock.unit)));
  return ROUND_LENGTHS.findLast((length) => length <= most)!;
}

/** The length of a drag, in whole steps. */
export const draggedNanos = (scene: Scene, distancePx: number): bigint =>
  BigInt(Math.round((distancePx * pixelNanos(scene)) / Number(shiftStep(scene)))) * shiftStep(scene);

export function useShifter(tab: Tab): Shifter {
  const [armed, arm] = useState<ShiftTarget>();
  const [draft, setDraft] = useState<Setup>();
  const moved = (target: ShiftTarget, nanos: bigint): Setup =>
    withShift(tab, target, addShifts(shiftOf(tab, target), { nanos: String(nanos) }));
  return {
    armed,
    arm,
    draft,
    preview: (target, nanos) => setDraft(moved(target, nanos)),
    shift(target, nanos) {
      setDraft(undefined);
      if (nanos) updateTab(tab.id, moved(target, nanos));
    },
  };
}
