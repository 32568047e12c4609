// How a flat file would be read, for the user to check before it is opened.
import { loadSheetLister } from '../../formats/registry';
import { firstLines } from '../../formats/text/text-file';
import { isCancellation, toErrorRecord } from '../../model/errors';
import { formatNamed } from '../../model/kinds';
import type { FlatFilePreview, RequestOf } from '../../model/protocol';
import type { SourceRef } from '../../model/selection';
import type { Task } from '../../model/task';
import { displayText } from '../../model/value-text';
import { findFlatFiles } from './files';
import { openParts } from './open-parts';
import type { FlatPart } from './part';
import { labelsOf } from './shape';

const PREVIEW_ROWS = 50;

function describePart(part: FlatPart, ref: SourceRef): Omit<FlatFilePreview, 'kind' | 'lines'> {
  const { clock, shape, reader } = part;
  const { fields, sample } = shape.time < 0 ? part.columns() : part.rows();
  const labels = labelsOf(shape);
  const hasBareNames = fields.some(({ name, series }) => series && name !== `${series.device}.${series.measurement}`);
  const source = {
    ...ref,
    timeUnit: clock.unit,
    timeZone: clock.zone,
    timeColumn: fields[shape.time]?.name,
    deviceColumns: labels.length ? labels.map((column) => fields[column].name) : ref.deviceColumns,
    device: ref.device ?? (hasBareNames ? part.defaultDevice : undefined),
    flat: { ...reader.options, ...ref.flat },
  };
  const form = labels.length ? 'narrow' : 'wide';
  return {
    source,
    timeFormat: reader.timeExample,
    isElapsed: clock.isElapsed,
    shape: shape.time < 0 ? undefined : form,
    columns: fields.map(({ name, type, role, valueUnit }) => ({ name, type, role, valueUnit })),
    rows: Array.from({ length: Math.min(PREVIEW_ROWS, sample.length) }, (_, row) =>
      fields.map((field, column) => displayText(field, sample.vectors[column], row, clock)),
    ),
  };
}

/** A fault in the content is part of the answer, so that it can be mended. */
export async function previewFlatFile(request: RequestOf<'preview'>, task: Task): Promise<FlatFilePreview> {
  const { source: ref, isWhole } = request;
  const found = await findFlatFiles(ref, task);
  const { kind, storage, files } = found;
  let lines: string[] = [];
  let sheets: FlatFilePreview['sheets'];
  let flat = ref.flat ?? {};
  try {
    if (formatNamed(kind).isText) {
      const text = await firstLines(storage, files[0].location, flat.encoding, PREVIEW_ROWS, task);
      lines = text.lines;
      flat = { encoding: text.encoding, ...flat };
    }
    sheets = await (await loadSheetLister(kind))?.(storage, files[0].location, task);
    const { first, close } = await openParts(found, ref, task);
    try {
      if (isWhole) await (first.shape.time < 0 ? first.reader.settle?.(task) : first.takeCensus(false, task));
      first.tellOfDevices();
      return { kind, lines, sheets, ...describePart(first, ref) };
    } finally {
      await close();
    }
  } catch (error) {
    if (isCancellation(error)) throw error;
    return { kind, lines, sheets, source: { ...ref, flat }, columns: [], rows: [], problem: toErrorRecord(error) };
  } finally {
    await storage.close();
  }
}
