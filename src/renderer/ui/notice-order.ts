import type { Notice } from '../../core/model/task';

const GRAVITY = { loss: 0, warning: 1, info: 2 };

/** Sorts the gravest notices first. */
export const byGravity = (a: Notice, b: Notice): number => GRAVITY[a.level] - GRAVITY[b.level];
