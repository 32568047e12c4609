import type { Label } from '../../core/model/catalog-types';
import { CATALOG } from './catalog';
import { t } from './text';
import type { PlainKey } from './text';

/** The words for a label in the catalog of formats and servers. One that has no text here is shown as it stands. */
export const labelText = (label: Label): string => (Object.hasOwn(CATALOG, label) ? t(label as PlainKey) : label);
