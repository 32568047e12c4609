// Back and Forward over the views of a tab.
import { keyOf } from './key';
import { changedTab, STEP_PARTS } from './tab';
import type { Direction, Step, Tab } from './tab';

const MAX_STEPS = 100;
const NO_STEPS = { back: [], forward: [] };

/** Every part is present, so that a step also clears the parts that it did not have. */
const stepOf = (tab: Tab): Step => Object.fromEntries(STEP_PARTS.map((part) => [part, tab[part]])) as Step;

const isSameView = (a: Step, b: Step): boolean =>
  STEP_PARTS.every((part) => a[part] === b[part] || keyOf(a[part]) === keyOf(b[part]));

/** A statement that changes data is never a step, because showing it again would run it again. */
const changesData = ({ sql }: Step, { changingRun }: Tab): boolean =>
  sql !== undefined && (Boolean(sql.confirmed) || (changingRun !== undefined && sql.run === changingRun));

const withStepOf = (tab: Tab, steps: Step[]): Step[] =>
  changesData(tab, tab) ? steps : [...steps, stepOf(tab)].slice(-MAX_STEPS);

/** Applies the user's changes. If they give another view, Back leads to the one before. */
export function steppedTab(tab: Tab, changes: Partial<Tab>): Tab {
  const next = changedTab(tab, changes);
  if (isSameView(tab, next)) return next;
  const back = withStepOf(tab, tab.steps?.back ?? []);
  // Closing a statement that was no step returns to the last view that was one.
  if (back.length > 0 && isSameView(back.at(-1)!, next))
    return { ...next, steps: { back: back.slice(0, -1), forward: [] } };
  return { ...next, steps: { back, forward: [] } };
}

/** The changes that mark the tab's statement as one that changes data. */
export function markChangingRun(tab: Tab): Partial<Tab> {
  const marked = { ...tab, changingRun: tab.sql?.run };
  const { back, forward } = tab.steps ?? NO_STEPS;
  const isSafe = (step: Step): boolean => !changesData(step, marked);
  return { changingRun: marked.changingRun, steps: { back: back.filter(isSafe), forward: forward.filter(isSafe) } };
}

export const canTravel = (tab: Tab | undefined, direction: Direction): boolean =>
  Boolean(tab?.steps?.[direction].length);

export function travelledTab(tab: Tab, direction: Direction): Tab {
  const steps = tab.steps ?? NO_STEPS;
  const step = steps[direction].at(-1);
  if (!step) return tab;
  const opposite = direction === 'back' ? 'forward' : 'back';
  return {
    ...changedTab(tab, step),
    steps: { ...steps, [direction]: steps[direction].slice(0, -1), [opposite]: withStepOf(tab, steps[opposite]) },
  };
}
