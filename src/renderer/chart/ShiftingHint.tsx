import type { ReactNode } from 'react';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { isMovedBy } from './lines';
import { tracesOf } from './scene';
import type { Scene } from './scene';
import { shortName } from './names';
import type { Shifter } from './use-shifter';

/** Says what a drag will shift, for as long as it does not zoom. */
export function ShiftingHint({
  tab,
  scene,
  shifter,
}: {
  tab: Tab;
  scene: Scene | undefined;
  shifter: Shifter;
}): ReactNode {
  const target = shifter.armed!;
  const trace = scene && tracesOf(scene).find((one) => isMovedBy(target, one));
  const name = trace && ('line' in target ? shortName(trace.name) : (trace.origin ?? titleOf(tab.source)));
  return (
    <>
      <strong className="grow clip hint" role="status">
        {name && t('shiftingHint', { name })}
      </strong>
      <button type="button" className="link" onClick={() => shifter.arm(undefined)}>
        {t('doneShifting')}
      </button>
    </>
  );
}
