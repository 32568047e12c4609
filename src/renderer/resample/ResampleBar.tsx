// The interval, the aggregates and the fill of a tab that is resampled.
import { ChevronDown, FileSpreadsheet, X } from 'lucide-react';
import { useRef } from 'react';
import type { ReactNode } from 'react';
import { AGGREGATES, FILLS } from '../../core/model/selection';
import type { Aggregate } from '../../core/model/selection';
import { linkOf } from '../state/link';
import { updateSelection } from '../state/store';
import type { Tab } from '../state/tab';
import { useAction } from '../state/use-action';
import { t } from '../text/text';
import { Select, Tool } from '../ui/controls';
import { showMenu } from '../ui/overlays';
import { askInterval, resampleEvery, toggleResampling } from './actions';
import { aggregatesText, fillText, intervalText } from './wording';

const INTERVALS = ['1s', '10s', '1m', '5m', '10m', '15m', '30m', '1h', '6h', '1d', '1w', '1mo'];
const FILL_CHOICES = [undefined, ...FILLS];

function showAggregates(tab: Tab, below: Element): void {
  const chosen = tab.selection.aggregates ?? [];
  const choose = (next: Aggregate[]): void => updateSelection(tab, { aggregates: next.length ? next : undefined });
  showMenu(below, [
    { label: aggregatesText(), checked: chosen.length === 0, run: () => choose([]) },
    'separator',
    ...AGGREGATES.map((aggregate) => ({
      label: aggregatesText([aggregate]),
      checked: chosen.includes(aggregate),
      run: () =>
        choose(chosen.includes(aggregate) ? chosen.filter((each) => each !== aggregate) : [...chosen, aggregate]),
    })),
  ]);
}

function showFills(tab: Tab, below: Element): void {
  const items = FILL_CHOICES.map((fill) => ({
    label: fillText(fill),
    checked: fill === tab.selection.fill,
    run: () => updateSelection(tab, { fill }),
  }));
  showMenu(below, items);
}

interface Props {
  tab: Tab;
  every: string;
  /** Absent while there is nothing to export. */
  exportWorkbook: (() => void) | undefined;
}

export function ResampleBar({ tab, every, exportWorkbook }: Props): ReactNode {
  const { aggregates, fill } = tab.selection;
  const aggregateButton = useRef<HTMLButtonElement>(null);
  const intervals = INTERVALS.includes(every) ? INTERVALS : [...INTERVALS, every];
  const chooseAggregates = (): void => showAggregates(tab, aggregateButton.current!);
  useAction(linkOf(tab), 'chooseAggregates', chooseAggregates);
  useAction(linkOf(tab), 'chooseFill', () => showFills(tab, aggregateButton.current!.nextElementSibling!));
  return (
    <div className="resample-bar" role="group" aria-label={t('resampling')}>
      <span>{t('rowForEvery')}</span>
      <Select<string | undefined>
        label={t('interval')}
        value={every}
        options={[...intervals.map((each) => [each, intervalText(each)] as const), [undefined, t('otherInterval')]]}
        onChange={(chosen) => (chosen ? resampleEvery(tab, chosen) : void askInterval(tab))}
      />
      <button
        ref={aggregateButton}
        type="button"
        className="button"
        aria-haspopup="menu"
        aria-label={t('aggregatesAre', { aggregates: aggregatesText(aggregates) })}
        title={t('aggregatesAre', { aggregates: aggregatesText(aggregates) })}
        onClick={chooseAggregates}
      >
        <span className="clip">{aggregatesText(aggregates)}</span>
        <ChevronDown />
      </button>
      <Select
        label={t('emptyStretches')}
        value={fill}
        options={FILL_CHOICES.map((each) => [each, fillText(each)] as const)}
        onChange={(chosen) => updateSelection(tab, { fill: chosen })}
      />
      <span className="grow" />
      <Tool
        icon={FileSpreadsheet}
        label={t('exportWorkbook')}
        spelled
        disabled={!exportWorkbook}
        onClick={exportWorkbook}
      />
      <Tool icon={X} label={t('stopResampling')} onClick={() => toggleResampling(tab)} />
    </div>
  );
}
