// Shows a tab's source in the layout of another, and says which of its series are missing.
import { groupBy } from '../../core/model/lists';
import { deviceIdOf, groupId, idOfDevice, levelsOfId } from '../../core/model/picks';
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
import { ownNamesOf, seriesNamedBy, withLayout } from './layout';

const MAX_SERIES_OF_DEVICE = 1_000_000;
const MAX_NAMES = 5;

async function findMissing(source: SourceRef, ids: string[]): Promise<string[]> {
  const missing: string[] = [];
  for (const [parent, own] of groupBy(ids, deviceIdOf)) {
    const { items } = await ask('children', { source, parent, offset: 0, limit: MAX_SERIES_OF_DEVICE });
    const present = new Set(items.map(({ id }) => id));
    missing.push(...own.filter((id) => !present.has(id)));
  }
  return missing;
}

/** A flat file whose columns have whole paths has neither a device nor a table of its own name. */
async function isNamedByFile(source: SourceRef): Promise<boolean> {
  if (!isFlatFile(source)) return false;
  const { device, table } = ownNamesOf(source);
  const pages = await Promise.all(
    [idOfDevice(device, undefined), groupId([table])].map((parent) =>
      ask('children', { source, parent, offset: 0, limit: 1 }),
    ),
  );
  return pages.some(({ items }) => items.length > 0);
}

/** The result is a new tab, so that nothing that was set up in this one is lost. */
export async function applyLayout(tab: Tab): Promise<void> {
  const model = await show(import('./LayoutDialog'), { tab });
  if (!model) return;
  const areNamedByFile = isFlatFile(model.source) && (await isNamedByFile(tab.source));
  const laidOut = withLayout(withoutVersion(tab.source), model, areNamedByFile);
  addTab(laidOut);
  const missing = await findMissing(tab.source, seriesNamedBy(laidOut));
  if (missing.length === 0) return;
  const names = missing.slice(0, MAX_NAMES).map((id) => levelsOfId(id).join('.'));
  const list = [...names, ...(missing.length > MAX_NAMES ? ['…'] : [])].join(', ');
  toast('warning', t('layoutLacksSeries', { name: titleOf(tab.source), n: missing.length, names: list }));
}
