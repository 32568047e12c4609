import { ChevronDown, CircleAlert } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { compareTimes } from '../../core/model/time';
import { startCheck } from '../damage/check';
import { lostName } from '../damage/losses';
import { formatRange, joinParts } from '../text/format';
import { t } from '../text/text';
import { showMenu } from '../ui/overlays';
import { showLoss } from './context';
import type { GridState } from './use-grid';

const MAX_LISTED = 100;

/** Counts the damaged stretches and leads to each. Rows that are lost whole have no cell that could show it. */
export function LostStretches({ grid: { tab, info, losses } }: { grid: GridState }): ReactNode {
  if (losses.length === 0) return null;
  function openMenu(event: MouseEvent): void {
    const items = losses
      .toSorted((a, b) => compareTimes(a.from, b.from))
      .slice(0, MAX_LISTED)
      .map((loss) => ({
        label: joinParts(formatRange(loss, info.clock), lostName(loss)),
        run: () => showLoss(tab, loss),
      }));
    showMenu(event, items);
  }
  return (
    <div className="hidden-columns lost-stretches">
      <button aria-haspopup="menu" onClick={openMenu}>
        <CircleAlert />
        {t('lostStretches', { n: losses.length })}
        <ChevronDown />
      </button>
      <button onClick={() => startCheck(tab)}>{t('checkSource')}</button>
    </div>
  );
}
