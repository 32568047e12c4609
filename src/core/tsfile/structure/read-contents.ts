// Opens one file: its version, then its footer and index, or failing those a walk through its chunks.
import { TidescopeError } from '../../model/errors';
import type { Notice, Task } from '../../model/task';
import { MAGIC, MARKER } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage, within } from '../damage';
import { MAX_INDEX_BYTES } from '../limits';
import type { Window } from '../window';
import type { Contents } from './contents';
import { readFooter } from './footer';
import type { Footer } from './footer';
import { readIndexTree } from './index-tree';
import { readDeviceRecords, readIndexV1 } from './index-v1';
import { recover } from './recover';
import type { Recovery } from './recover';

export interface FileContents extends Contents {
  version: number;
  sealed: boolean;
  /** Absent when the file was read without its index. */
  footerStart?: number;
  /** Why it was. */
  problem?: string;
  /** Whether chunks, or bytes that may have been chunks, are lost. */
  incomplete: boolean;
  notices: Notice[];
}

/** A file ends with its footer's i32 size and the magic. */
const TAIL_BYTES = 4 + MAGIC.length;
/** One read of this size often brings the footer too, and all of a tiny file. */
const FIRST_READ_BYTES = 2048;

export const dataStartOf = (version: number): number => MAGIC.length + (version >= 3 ? 1 : 6);

function readVersion(head: Cursor, location: string): number {
  const refuse = (code: 'corrupt' | 'unsupported', cause: string): never => {
    throw new TidescopeError(code, `Cannot open ${location}: ${cause}.`);
  };
  const text = String.fromCharCode(...head.borrow(head.remaining));
  if (text === '') refuse('corrupt', 'the file is empty');
  if (!text.startsWith(MAGIC) && !MAGIC.startsWith(text))
    refuse('unsupported', `it is not a TsFile (it does not start with "${MAGIC}")`);
  const label = text.slice(MAGIC.length);
  if (label === '000001' || label === '000002') return Number(label);
  if (/^v0\.\d/.test(label))
    refuse('unsupported', `it has the format of IoTDB ${label.slice(1, 4)}, and Tidescope reads 0.9 and later`);
  if ('00000'.startsWith(label)) refuse('corrupt', 'it is cut off inside its header');
  const version = /^\d{6}$/.test(label) ? label : label.charCodeAt(0);
  if (version !== 3 && version !== 4)
    refuse('unsupported', `it has the unknown format version ${version}, and Tidescope reads 1 to 4`);
  if (label.charCodeAt(1) === MARKER.encryption) refuse('unsupported', 'it is encrypted');
  return version as number;
}

export async function readContents(window: Window, task: Task): Promise<FileContents> {
  const { size, location } = window.file;
  const version = readVersion(await window.bytes(0, Math.min(size, 12), size <= FIRST_READ_BYTES ? size : 0), location);
  const tail = await window.bytes(Math.max(0, size - FIRST_READ_BYTES), size);
  const sealed =
    size >= dataStartOf(version) + TAIL_BYTES && tail.range(size - MAGIC.length).text(MAGIC.length) === MAGIC;
  if (!sealed)
    return recovered(window, { version, sealed }, 'it is unsealed (cut off, or never closed by its writer)', task);
  let footer: Footer | undefined;
  try {
    const footerEnd = size - TAIL_BYTES;
    const length = tail.range(footerEnd).i32();
    const footerStart = footerEnd - length;
    within("the footer's size", footerEnd, () => checkSection(footerStart, footerEnd, version));
    const input = await window.bytes(footerStart, footerEnd);
    const found = { version, sealed, footerStart, incomplete: false, notices: [] };
    if (version === 1) return { ...found, ...(await readV1(window, input)) };
    footer = within('the footer', footerStart, () => readFooter(input, version));
    if ((footer.properties.encryptLevel || '0') !== '0')
      throw new TidescopeError('unsupported', `Cannot open ${location}: it is encrypted.`);
    const { roots, ...facts } = footer;
    return {
      ...found,
      ...facts,
      devices: readIndexTree(await readIndex(window, facts.dataEnd, footerStart, version), roots, version),
    };
  } catch (error) {
    return recovered(window, { version, sealed, tables: footer?.tables }, asDamage(error).message, task);
  }
}

function checkSection(start: number, end: number, version: number): void {
  if (start < dataStartOf(version) || start > end)
    throw new Damage(`it points at byte ${start}, outside ${dataStartOf(version)} to ${end}`);
  checkLimit(end - start, MAX_INDEX_BYTES, 'bytes');
}

async function readIndex(window: Window, start: number, footerStart: number, version: number): Promise<Cursor> {
  within('the footer', footerStart, () => checkSection(start, footerStart, version));
  return window.bytes(start, footerStart);
}

async function readV1(window: Window, footer: Cursor): Promise<Contents> {
  const footerStart = footer.offset;
  const records = within('the footer', footerStart, () => readDeviceRecords(footer));
  const dataEnd = records.reduce((least, { offset }) => Math.min(least, offset), footerStart) - 1;
  return {
    ...readIndexV1(await readIndex(window, dataEnd, footerStart, 1), records),
    tables: new Map(),
    properties: {},
    dataEnd,
  };
}

async function recovered(
  window: Window,
  known: Pick<FileContents, 'version' | 'sealed'> & Partial<Contents>,
  problem: string,
  task: Task,
): Promise<FileContents> {
  const { version, sealed, tables } = known;
  const { location } = window.file;
  const recovery = await recover(window, version, dataStartOf(version), task);
  const { devices, flushes, dataEnd, stop, skipped } = recovery;
  const incomplete = stop !== undefined || skipped.length > 0;
  const level = incomplete || (sealed && devices.length === 0) ? 'loss' : 'warning';
  const notices: Notice[] = [
    {
      level,
      kind: sealed ? 'damaged' : 'unsealed',
      message: `${location}: ${problem}; ${outcomeOf(recovery, window.file.size)}.`,
    },
    ...skipped.map((cause): Notice => ({
      level: 'loss',
      kind: 'damaged',
      message: `${location}: ${cause}, and was skipped.`,
    })),
  ];
  return {
    version,
    sealed,
    problem,
    incomplete,
    notices,
    devices,
    flushes,
    dataEnd,
    properties: {},
    tables: version < 4 ? new Map() : tables,
  };
}

function outcomeOf({ devices, dataEnd, stop, unconfirmed }: Recovery, size: number): string {
  if (devices.length === 0) return `it holds no complete chunk group, and so no data${stop ? `, as ${stop}` : ''}`;
  if (stop)
    return `its complete chunk groups were read up to byte ${dataEnd}, and the remaining ${size - dataEnd} bytes are lost, as ${stop}`;
  return `its chunk groups were read to their end at byte ${dataEnd}${unconfirmed ? ', though the last may lack series that were still to be written' : ''}`;
}
