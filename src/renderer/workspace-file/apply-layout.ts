// Shows a tab's source in the layout of another, and says which of its series are missing.
import { groupBy } from '../../core/model/lists';
import { groupId, levelsOfId } from '../../core/model/picks';
import type { SourceRef } from '../../core/model/selection';
import { withoutVersion } from '../../core/model/version';
import { ask } from '../engine/client';
import { isFlatFile } from '../sources/open';
import { addTab } from '../state/store';
import { titleOf } from '../state/tab';
import type { Tab } from '../state/tab';
import { toast } from '../state/toasts';
import { t } from '../text/text';
import { show } from '../ui/overlays';
import { seriesNamedBy, withLayout } from './layout';

const MAX_SERIES_OF_DEVICE = 1_000_000;
const MAX_NAMES = 5;

async function findMissing(source: SourceRef, ids: string[]): Promise<string[]> {
  const missing: string[] = [];
  for (const [parent, own] of groupBy(ids, (id) => groupId(levelsOfId(id).slice(0, -1)))) {
    const { items } = await ask('children', { source, parent, offset: 0, limit: MAX_SERIES_OF_DEVICE });
    const present = new Set(items.map(({ id }) => id));
    missing.push(...own.filter((id) => !present.has(id)));
  }
  return missing;
}

/** The result is a new tab, so that nothing that was set up in this one is lost. */
export async function applyLayout(tab: Tab): Promise<void> {
  const model = await show(import('./LayoutDialog'), { tab });
  if (!model) return;
  const laidOut = withLayout(withoutVersion(tab.source), model, isFlatFile(tab.source) && isFlatFile(model.source));
  addTab(laidOut);
  const missing = await findMissing(tab.source, seriesNamedBy(laidOut));
  if (missing.length === 0) return;
  const names = missing.slice(0, MAX_NAMES).map((id) => levelsOfId(id).join('.'));
  const list = [...names, ...(missing.length > MAX_NAMES ? ['…'] : [])].join(', ');
  toast('warning', t('layoutLacksSeries', { name: titleOf(tab.source), n: missing.length, names: list }));
}
