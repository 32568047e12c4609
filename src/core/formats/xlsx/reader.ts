// A sheet of an Excel workbook as rows.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/containers';
import { say as sayOfText } from '../../model/messages/csv';
import type { FlatFileOptions } from '../../model/selection';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { ReadableFile } from '../../storage/storage';
import { openCsv } from '../csv/reader';
import type { ListSheets, OpenReader } from '../flat-reader';
import { withConvertedFiles } from '../text/converted';
import { Archive } from './archive';
import { spellText } from './sheet-rows';
import { SheetTable } from './sheet-table';
import { readSharedStrings, readStyles, readWorkbook } from './workbook';
import type { Sheet, Workbook } from './workbook';

/**
 * Whether a sheet has any value or, if `asTable`, a number or two rows of several cells, which a cover sheet lacks. It
 * reads no further than it must.
 */
async function hasData({ archive }: Workbook, { part }: Sheet, asTable = false): Promise<boolean> {
  let [tag, type, cells, fullRows, isFound] = ['', '', 0, 0, false];
  const pieces = archive.parseInPieces(part, {
    open(name, attributes) {
      tag = name;
      if (name === 'row') cells = 0;
      if (name === 'c') type = attributes().t ?? 'n';
    },
    text(text) {
      if ((tag !== 'v' && tag !== 't') || text.trim() === '') return;
      cells++;
      if (cells === 2) fullRows++;
      isFound ||= !asTable || type === 'n' || fullRows === 2;
    },
  });
  while (!isFound && !(await pieces.next()).done);
  await pieces.return(undefined);
  return isFound;
}

/** A hidden sheet is taken only if no other has data. */
async function findFirstSheet(workbook: Workbook): Promise<Sheet | undefined> {
  for (const isHidden of [false, true])
    for (const asTable of [true, false])
      for (const sheet of workbook.sheets)
        if (sheet.isHidden === isHidden && (await hasData(workbook, sheet, asTable))) return sheet;
  return undefined;
}

async function chooseSheet(workbook: Workbook, given: string | undefined): Promise<Sheet> {
  const { sheets, archive } = workbook;
  const { name } = archive;
  if (given === undefined) {
    const first = await findFirstSheet(workbook);
    if (!first) throw new TidescopeError('corrupt', sayOfText.empty({ name }));
    return first;
  }
  const fold = (text: string): string => text.trim().toLowerCase();
  const sheet = sheets.find((each) => each.name === given) ?? sheets.find((each) => fold(each.name) === fold(given));
  if (!sheet) throw new TidescopeError('usage', say.noSuchSheet({ name, sheet: given, sheets: quoteNames(sheets) }));
  if (!(await hasData(workbook, sheet))) throw new TidescopeError('corrupt', say.emptySheet({ name, sheet: given }));
  return sheet;
}

const quoteNames = (sheets: readonly Sheet[]): string[] => sheets.map(({ name }) => `"${name}"`);

interface OpenSheet {
  workbook: Workbook;
  sheet: Sheet;
  table: SheetTable;
}

async function openSheet(file: ReadableFile, options: FlatFileOptions, task: Task): Promise<OpenSheet> {
  const workbook = await readWorkbook(await Archive.open(file, task));
  const sheet = await chooseSheet(workbook, options.sheet);
  const context = {
    decimalMark: options.decimalMark ?? '.',
    fileName: workbook.archive.name,
    countsFrom1904: workbook.countsFrom1904,
    styles: await readStyles(workbook),
    strings: (await readSharedStrings(workbook)).map(spellText),
  };
  return { workbook, sheet, table: new SheetTable(workbook, sheet, context, task) };
}

async function tellOfOtherSheets({ workbook, sheet, table }: OpenSheet, task: Task): Promise<void> {
  const others: Sheet[] = [];
  for (const other of workbook.sheets)
    if (!table.sheets.has(other) && (await hasData(workbook, other))) others.push(other);
  if (others.length === 0) return;
  const message = say.otherSheets({ name: table.name, sheet: sheet.name, others: quoteNames(others) });
  task.notify(createNotice('info', 'table', message));
}

export const openReader: OpenReader = async (storage, locations, ref, task) => {
  const files: ReadableFile[] = [];
  try {
    const opened: OpenSheet[] = [];
    for (const location of locations) {
      files.push(await storage.open(location, task.signal));
      opened.push(await openSheet(files.at(-1)!, ref.flat ?? {}, task));
    }
    const tables = opened.map(({ table }) => table);
    return await withConvertedFiles(tables, task, async (texts) => {
      if (ref.flat?.sheet === undefined) for (const each of opened) await tellOfOtherSheets(each, task);
      return openCsv(
        texts,
        { ...ref, flat: { ...ref.flat, separator: '\t', dialect: 'rfc', decimalMark: ref.flat?.decimalMark ?? '.' } },
        task,
      );
    });
  } finally {
    for (const file of files) await file.close();
  }
};

export const listSheets: ListSheets = async (storage, location, task) => {
  const file = await storage.open(location, task.signal);
  try {
    const workbook = await readWorkbook(await Archive.open(file, task));
    return { names: workbook.sheets.map(({ name }) => name), first: (await findFirstSheet(workbook))?.name };
  } finally {
    await file.close();
  }
};
