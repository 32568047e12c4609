// Turns a tab's resampling on and off.
import { isResampled, parseInterval } from '../../core/model/resampling';
import { updateSelection } from '../state/store';
import type { Tab } from '../state/tab';
import { t } from '../text/text';
import { show } from '../ui/overlays';

const FIRST_INTERVAL = '1h';

export const NO_RESAMPLING = { every: undefined, aggregates: undefined, fill: undefined };

/** Rows as saved cannot be resampled, so they give way to the wide form. */
export function resampleEvery(tab: Tab, every: string): void {
  updateSelection(tab, { every, ...(tab.selection.form === 'rows' && { form: 'wide' }) });
}

export function toggleResampling(tab: Tab): void {
  if (isResampled(tab.selection)) updateSelection(tab, NO_RESAMPLING);
  else resampleEvery(tab, FIRST_INTERVAL);
}

export async function askInterval(tab: Tab): Promise<void> {
  const text = await show(import('../ui/PromptDialog'), {
    title: t('resample'),
    label: t('interval'),
    hint: t('intervalHint'),
    action: t('apply'),
    initial: tab.selection.every ?? FIRST_INTERVAL,
    check: parseInterval,
  });
  if (text === undefined) return;
  const { count, unit } = parseInterval(text);
  resampleEvery(tab, `${count}${unit}`);
}
