// Each format's code is loaded only when it is needed.
import type { OpenReader } from './flat-reader';
import type { FlatKind } from './kinds';

const READERS: Record<FlatKind, () => Promise<{ openReader: OpenReader }>> = {
  csv: () => import('./csv/reader'),
  jsonl: () => import('./jsonl/reader'),
  parquet: () => import('./parquet/reader'),
  arrow: () => import('./arrow/reader'),
};

export const loadReader = async (kind: FlatKind): Promise<OpenReader> => (await READERS[kind]()).openReader;
