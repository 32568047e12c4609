// Flat files as a source. Their rows stay rows, and are read where they lie.
import { formatNamed } from '../../model/kinds';
import type { SourceInfo } from '../../model/protocol';
import { batchByteLength } from '../../model/vector';
import { nameOf } from '../../storage/locations';
import type { RowForms } from '../row-forms';
import type { SourceOpener } from '../source';
import { findFlatFiles } from './files';
import type { FlatFiles } from './files';
import { continueParts } from './grow';
import type { FlatSource } from './grow';
import { openParts } from './open-parts';
import type { OpenParts } from './open-parts';
import { plainSource } from './plain-source';
import { timedSource } from './timed-source';

function describeFiles({ kind, files, sizeBytes }: FlatFiles, { parts, first }: OpenParts): SourceInfo {
  const others = files.length - 1;
  const names = parts.filter(({ shape }) => shape.time >= 0).map((part) => part.tableName);
  const tables = [...new Set(names.filter((name) => name !== undefined))].sort();
  return {
    kind,
    title: nameOf(files[0].location) + (others ? ` +${others}` : ''),
    format: formatNamed(kind).name,
    models: [...(names.includes(undefined) ? (['tree'] as const) : []), ...(tables.length ? (['table'] as const) : [])],
    tables,
    clock: first.clock,
    unitGuessed: first.recordedUnit === undefined,
    remote: false,
    hasRows: true,
    hasDeletions: false,
    files: files.length,
    sizeBytes,
  };
}

function totalsOf({ catalog: { devices }, range }: RowForms): Partial<SourceInfo> {
  return { range, devices: devices.length, series: devices.reduce((sum, { series }) => sum + series.length, 0) };
}

export const openFlatSource: SourceOpener = async (ref, _secrets, task, { files, earlier }): Promise<FlatSource> => {
  const found = await findFlatFiles(ref, task, files);
  const continued = earlier && (await continueParts(found, earlier, task));
  const opened = continued?.opened ?? (await openParts(found, ref, task));
  const timed = opened.first.shape.time < 0 ? undefined : timedSource(opened, task, continued?.forms);
  return {
    parts: opened.parts,
    counted: () => timed?.counted(),
    ...(timed ?? plainSource(opened.first, nameOf(found.files[0].location))),
    get info() {
      const counted = timed?.counted();
      const isPartial = timed ? !counted : opened.first.reader.hasFinalTypes === false;
      return { ...describeFiles(found, opened), ...(counted && totalsOf(counted)), isPartial };
    },
    files: async () => found.canonical,
    heldBytes: () =>
      opened.parts.reduce((sum, { reader }) => sum + batchByteLength(reader.sample), timed?.heldBytes?.() ?? 0),
    async close() {
      await timed?.close();
      await opened.close();
    },
  };
};
