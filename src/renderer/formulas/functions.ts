// How the window offers the functions of a whole series.
import type { SeriesFunction } from '../../core/model/formulas';
import type { PlainKey } from '../text/text';

/** `rest` is what follows the first argument. */
export const FUNCTION_TEXTS: Record<SeriesFunction, { name: PlainKey; hint: PlainKey; rest: string }> = {
  rate: { name: 'rateName', hint: 'rateHint', rest: ')' },
  moving_mean: { name: 'movingMeanName', hint: 'movingMeanHint', rest: ", '5m')" },
  integral: { name: 'integralName', hint: 'integralHint', rest: ')' },
  increase: { name: 'increaseName', hint: 'increaseHint', rest: ')' },
  running_sum: { name: 'runningSumName', hint: 'runningSumHint', rest: ')' },
};
