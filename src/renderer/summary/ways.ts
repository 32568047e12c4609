// From a cell of the summary to its place in the rows.
import type { View } from '../../core/model/selection';
import type { Extreme, SeriesSummary } from '../../core/model/summary';
import type { TimeUnit } from '../../core/model/time';
import { goToPoint } from '../analysis/use-destination';
import { ask } from '../engine/client';
import { activeTab } from '../state/store';
import { reportError, toast } from '../state/toasts';
import { t } from '../text/text';
import type { Ways } from './columns';

export function waysFrom(id: number, view: View, unit: TimeUnit): Ways {
  async function findExtreme(summary: SeriesSummary, extreme: Extreme): Promise<void> {
    const { device, measurement, table, type } = summary;
    const { time } = await ask('findValue', { view, series: { device, measurement, table, type }, extreme });
    // The user may have gone elsewhere meanwhile.
    if (activeTab()?.id !== id || activeTab()?.panel !== 'summary') return;
    if (time === undefined) toast('warning', t('extremeNotFound'));
    else goToPoint({ id }, { series: summary, time, unit, value: extreme.text });
  }
  return {
    toTime: (series, time, span) => goToPoint({ id }, { series, time, unit, span }),
    toExtreme: (series, extreme) => void findExtreme(series, extreme).catch(reportError),
  };
}
