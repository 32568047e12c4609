import { extensionOf } from '../storage/locations';

export type FlatKind = 'csv' | 'jsonl' | 'parquet' | 'arrow';

const KINDS = new Map<string, FlatKind>([
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['txt', 'csv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['parquet', 'parquet'],
  ['arrow', 'arrow'],
  ['arrows', 'arrow'],
  ['feather', 'arrow'],
]);

/** By the extension of a path or a glob. */
export const flatKindOf = (location: string): FlatKind | undefined => KINDS.get(extensionOf(location));
