// Loads a flat format's code when it is first needed. The bundler reads each of these imports as a pattern and takes in
// every folder that fits, so a new format is not listed here.
import type { FlatKind } from '../model/kinds';
import type { ListSheets, OpenReader } from './flat-reader';
import type { EncodeRows, WriteRows } from './flat-writer';

export async function loadReader(kind: FlatKind): Promise<OpenReader> {
  const module = (await import(`./${kind}/reader.ts`)) as { openReader: OpenReader };
  return module.openReader;
}

export async function loadSheetLister(kind: FlatKind): Promise<ListSheets | undefined> {
  const module = (await import(`./${kind}/reader.ts`)) as { listSheets?: ListSheets };
  return module.listSheets;
}

/** `encodeRows` is there for a format that the catalog calls printable. */
export const loadWriter = (kind: FlatKind): Promise<{ writeRows: WriteRows; encodeRows: EncodeRows }> =>
  import(`./${kind}/target.ts`);
