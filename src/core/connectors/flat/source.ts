// CSV, JSON Lines, Parquet and Arrow files as a source. Rows with times are staged once as a temporary TsFile, which
// then serves every view; a conversion to series takes them straight from the file.
import { ColumnsDiffer } from '../../formats/flat-reader';
import { flatKindOf } from '../../formats/kinds';
import type { FlatKind } from '../../formats/kinds';
import { FlatFiles } from './open-flat';
import { isCancellation, TidescopeError, toErrorRecord } from '../../model/errors';
import { compareNames } from '../../model/paths';
import type { FlatFilePreview, SourceInfo } from '../../model/protocol';
import type { Selection, SourceRef } from '../../model/selection';
import type { SeriesStore } from '../../model/series';
import type { Task } from '../../model/task';
import { decodeText, displayText } from '../../model/value-text';
import { findFiles } from '../../storage/find-files';
import type { FoundFile } from '../../storage/find-files';
import { extensionOf, nameOf } from '../../storage/locations';
import { openStorage } from '../../storage/open-storage';
import { scratchPath } from '../../storage/scratch';
import { stemOf } from '../../export/write-series';
import { FlatTable } from './flat-table';
import type { SecretLookup, Source, SourceOpener } from '../source';
import { stageTable } from '../../engine/stage';
import { openTsFileSource } from '../tsfile/source';
import type { TsFileSource } from '../tsfile/source';

const FORMAT_NAMES: Record<FlatKind, string> = { csv: 'CSV', jsonl: 'JSON Lines', parquet: 'Parquet', arrow: 'Arrow' };
const PREVIEW_ROWS = 50;
const PREVIEW_LINE_CHARS = 2000;

interface Opened {
  kind: FlatKind;
  files: FlatFiles;
  sizeBytes: number;
  canonical: string[];
}

/** Among others, a file of no bytes is one that was never written, and holds no rows. */
function withoutEmpty(files: FoundFile[], task: Task): FoundFile[] {
  if (files.every(({ sizeBytes }) => sizeBytes === 0)) return files;
  for (const { location, sizeBytes } of files)
    if (sizeBytes === 0)
      task.notify({ level: 'warning', kind: 'general', message: `${location} is empty, and was skipped.` });
  return files.filter(({ sizeBytes }) => sizeBytes > 0);
}

async function findFlatFiles(ref: SourceRef, task: Task): Promise<Opened> {
  const storage = await openStorage(ref.locations[0], ref.connection);
  try {
    const spelled = ref.locations.find(flatKindOf);
    // A .txt in a folder is more likely a note than data.
    const isData = (name: string): boolean => Boolean(flatKindOf(name) && (spelled || extensionOf(name) !== 'txt'));
    const all = await findFiles(storage, ref.locations, task);
    const found = withoutEmpty(
      all.filter(({ named, name }) => named || isData(name)),
      task,
    );
    const kind = flatKindOf(spelled ?? found[0]?.name ?? '');
    const other = found.find(({ name }) => flatKindOf(name) !== kind);
    if (!kind || found.length === 0)
      throw new TidescopeError('not-found', `${ref.locations[0]} holds no CSV, JSON Lines, Parquet or Arrow file.`);
    if (other)
      throw new TidescopeError(
        'usage',
        `${other.name} is not ${FORMAT_NAMES[kind]}; files that are opened together must be of one format.`,
      );
    const locations = found.map(({ location }) => location);
    const canonical = await Promise.all(locations.map((location) => storage.canonical(location)));
    return {
      kind,
      files: new FlatFiles(storage, locations),
      canonical,
      sizeBytes: found.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    };
  } catch (error) {
    await storage.close();
    throw error;
  }
}

/** From 2001 to 2096 in seconds; in milliseconds, a few weeks of 1970. */
function looksLikeSeconds({ reader, shape, recordedUnit }: FlatTable): boolean {
  const times = reader.sample.vectors[shape.time];
  if (recordedUnit !== undefined || times?.kind !== 'i64' || times.length === 0) return false;
  return times.values.every((time) => time >= 1_000_000_000n && time < 4_000_000_000n);
}

async function openTable({ kind, files }: Opened, ref: SourceRef, task: Task): Promise<FlatTable> {
  const table = new FlatTable(await files.read(kind, ref, task), ref, stemOf(files.locations[0]));
  if (table.shape.tagsGuessed) {
    const tags = table.shape.tags.map((column) => table.reader.fields[column].name).join(', ');
    const message = `Times repeat, so the file is read as a table with the tags ${tags}; name others with --device-columns.`;
    task.notify({ level: 'info', kind: 'table', message });
  }
  if (ref.timeUnit === undefined && looksLikeSeconds(table)) {
    const message = `The times look like seconds since 1970, but integers are read as ms, us or ns; to store them as ms, use --sql "select * replace (time * 1000 as time) from tsfile_table".`;
    task.notify({ level: 'warning', kind: 'general', message });
  }
  return table;
}

function describe({ kind, files, sizeBytes }: Opened, table: FlatTable): SourceInfo {
  const others = files.locations.length - 1;
  return {
    kind,
    title: nameOf(files.locations[0]) + (others ? ` +${others}` : ''),
    format: FORMAT_NAMES[kind],
    models: table.shape.time < 0 ? [] : [table.name === undefined ? 'tree' : 'table'],
    tables: table.name === undefined ? [] : [table.name],
    clock: table.clock,
    unitGuessed: table.recordedUnit === undefined,
    remote: false,
    hasDeletions: false,
    files: files.locations.length,
    sizeBytes,
  };
}

/** Rows without times can only be shown as they stand, and queried. */
function plainRows(table: FlatTable, title: string): Pick<Source, 'children' | 'select'> {
  return {
    children: async () => ({ items: [], more: false }),
    async select({ from, to, patterns, unfold, form }: Selection, task) {
      if (from || to || patterns?.length || unfold?.length || form === 'narrow')
        throw new TidescopeError(
          'usage',
          `${title} has no time column, so it has no series to select; name one with --time-column.`,
        );
      await table.reader.settle?.(task);
      const { fields, clock, rowEstimate } = table;
      return { fields, clock, rowEstimate, scan: (request, own) => table.scan(request, own) };
    },
  };
}

/** The staged devices are aligned only because that is faster. */
function asStored(store: SeriesStore): SeriesStore {
  const devices = store.catalog.devices.map((device) => ({ ...device, aligned: device.table !== undefined }));
  return {
    catalog: { ...store.catalog, devices },
    scan: (request, task) => store.scan(request, task),
    spans: (walk, task) => store.spans(walk, task),
    close: async () => {},
  };
}

function stagedRows(
  table: FlatTable,
  { files }: Opened,
  ref: SourceRef,
  secrets: SecretLookup,
): Omit<Source, 'info' | 'files'> & { staged(): TsFileSource | undefined } {
  let staging: Promise<TsFileSource> | undefined;
  let staged: TsFileSource | undefined;
  async function stage(task: Task): Promise<TsFileSource> {
    const location = files.own(await stageTable(table, { device: ref.device, isFile: true }, task));
    const { unit, zone } = table.clock;
    return (staged = await openTsFileSource({ locations: [location], timeUnit: unit, timeZone: zone }, secrets, task));
  }
  async function ready(task: Task): Promise<TsFileSource> {
    const own = (staging ??= stage(task));
    try {
      return await own;
    } catch (error) {
      if (staging === own) staging = undefined;
      // The request that began the staging was cancelled, but this one was not.
      if (isCancellation(error) && !task.signal.aborted) return ready(task);
      throw error;
    }
  }
  return {
    staged: () => staged,
    children: async (request, task) => (await ready(task)).children(request, task),
    select: async (selection, task) => (await ready(task)).select(selection, task),
    store: async (task) => asStored(await (await ready(task)).store(task)),
    rawRows: async () => table,
    close: async () => (await staging?.catch(() => undefined))?.close(),
  };
}

/** Files whose columns differ are staged one by one, and joined as TsFiles are: the later name wins. */
async function openApart(
  opened: Opened,
  why: ColumnsDiffer,
  ref: SourceRef,
  secrets: SecretLookup,
  task: Task,
): Promise<Source> {
  const { files, canonical } = opened;
  const prefix = scratchPath('-');
  const locations: string[] = [];
  let first: FlatTable | undefined;
  for (const location of files.locations.toSorted((a, b) => compareNames(nameOf(a), nameOf(b))))
    await files.alone(location, async (file) => {
      const table = await openTable({ ...opened, files: file }, ref, task);
      if (table.shape.time < 0) throw why;
      const staged = `${prefix}${String(locations.length).padStart(9, '0')}.tsfile`;
      locations.push(files.own(await stageTable(table, { device: ref.device, isFile: true, location: staged }, task)));
      if (table.reader.sample.length === 0 && first) return;
      if (!first?.reader.sample.length) first = table;
      else if (table.clock.unit !== first.clock.unit)
        throw new TidescopeError(
          'ambiguous',
          `${nameOf(location)} has times in ${table.clock.unit}, and the files before it in ${first.clock.unit}; name one unit with --time-unit.`,
        );
    });
  const { unit, zone } = first!.clock;
  const source = await openTsFileSource({ locations, timeUnit: unit, timeZone: zone }, secrets, task);
  const { range, devices, series, tables, models } = source.info;
  const stored = models.map((model) => (model === 'aligned' ? 'tree' : model));
  return {
    ...source,
    info: { ...describe(opened, first!), range, devices, series, tables, models: stored },
    files: async () => canonical,
    store: async (own) => asStored(await source.store(own)),
    close: () => source.close().finally(() => files.close()),
  };
}

export const openFlatSource: SourceOpener = async (ref, secrets, task) => {
  const opened = await findFlatFiles(ref, task);
  return openTogether(opened, ref, secrets, task)
    .catch((error) =>
      error instanceof ColumnsDiffer ? openApart(opened, error, ref, secrets, task) : Promise.reject(error),
    )
    .catch((error) => opened.files.close().then(() => Promise.reject(error)));
};

async function openTogether(opened: Opened, ref: SourceRef, secrets: SecretLookup, task: Task): Promise<Source> {
  const table = await openTable(opened, ref, task);
  const timed = table.shape.time < 0 ? undefined : stagedRows(table, opened, ref, secrets);
  return {
    ...(timed ?? plainRows(table, nameOf(opened.files.locations[0]))),
    /** The totals are known once the rows have been staged. */
    get info() {
      const { range, devices, series } = timed?.staged()?.info ?? {};
      return { ...describe(opened, table), range, devices, series };
    },
    files: async () => opened.canonical,
    close: async () => {
      await timed?.close();
      await opened.files.close();
    },
  };
}

function previewOf(table: FlatTable, ref: SourceRef): Omit<FlatFilePreview, 'kind' | 'lines'> {
  const { fields, clock, shape, reader } = table;
  const { sample } = reader;
  const labels = shape.device === undefined ? shape.tags : [shape.device];
  const hasBareNames = fields.some(({ name, series }) => series && name !== `${series.device}.${series.measurement}`);
  const source = {
    ...ref,
    timeUnit: clock.unit,
    timeZone: clock.zone,
    timeColumn: fields[shape.time]?.name,
    deviceColumns:
      labels.length > 1 || shape.device !== undefined ? labels.map((column) => fields[column].name) : ref.deviceColumns,
    device: ref.device ?? (hasBareNames ? table.defaultDevice : undefined),
    flat: { ...reader.options, ...ref.flat },
  };
  const rowAt = (row: number): (string | null)[] =>
    fields.map((field, column) =>
      displayText(
        field.role === 'time' && field.type === 'INT64' ? { ...field, type: 'TIMESTAMP' } : field,
        sample.vectors[column],
        row,
        clock,
      ),
    );
  return {
    source,
    timeFormat: reader.timeExample,
    shape: shape.time < 0 ? undefined : labels.length ? 'narrow' : 'wide',
    columns: fields.map(({ name, type, role }) => ({ name, type, role })),
    rows: Array.from({ length: Math.min(PREVIEW_ROWS, sample.length) }, (_, row) => rowAt(row)),
  };
}

/** What would be read, and with which choices. A fault in the content is part of the answer, so that it can be mended. */
export async function previewFlatFile(ref: SourceRef, task: Task): Promise<FlatFilePreview> {
  const opened = await findFlatFiles(ref, task);
  const { kind, files } = opened;
  let lines: string[] = [];
  let flat = ref.flat ?? {};
  try {
    if (kind === 'csv' || kind === 'jsonl') {
      const [{ head, encoding }] = await files.texts(ref, task);
      lines = decodeText(head)
        .trimEnd()
        .split(/\r\n?|\n/, PREVIEW_ROWS)
        .map((line) => line.slice(0, PREVIEW_LINE_CHARS));
      flat = { encoding: encoding.name ?? 'utf-8', ...flat };
    }
    return { kind, lines, ...previewOf(await openTable(opened, ref, task), ref) };
  } catch (error) {
    if (isCancellation(error)) throw error;
    return { kind, lines, source: { ...ref, flat }, columns: [], rows: [], problem: toErrorRecord(error) };
  } finally {
    await files.close();
  }
}
