// Opens one file: its version, then its footer and index, or failing those a walk through its chunks.
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say as sayOfFiles } from '../../model/messages/files';
import { general } from '../../model/messages/general';
import { say } from '../../model/messages/tsfile-damage';
import type { PathFilter } from '../../model/path-filter';
import { createNotice } from '../../model/task';
import type { Notice, Task } from '../../model/task';
import { MAGIC, MARKER } from '../codes';
import type { Cursor } from '../cursor';
import { asDamage, checkLimit, Damage, parseStructure } from '../damage';
import { hasGivenNames } from '../given-names';
import { MAX_INDEX_BYTES } from '../limits';
import type { Window } from '../window';
import type { Contents, DeviceEntry } from './contents';
import { readFooter } from './footer';
import type { Footer } from './footer';
import { IndexTree } from './index-tree';
import type { IndexPlace } from './index-tree';
import { readDeviceRecords, readIndexV1 } from './index-v1';
import { readFilteredIndex, readWholeIndex } from './read-index';
import { recover } from './recover';
import type { Recovery } from './recover';

export interface FileContents extends Contents {
  version: number;
  sealed: boolean;
  /** Absent when the file was read without its index. */
  footerStart?: number;
  /** The index tree, in which series are looked up as they are needed. */
  index?: IndexPlace;
  /** A file without a usable index tree has its devices here instead. */
  listed?: DeviceEntry[];
  /** Why the index could not be used. */
  problem?: Message;
  /** Whether chunks, or bytes that may have been chunks, are lost. */
  incomplete: boolean;
  notices: Notice[];
  /** For a file that is not sealed: the walk through its chunks, which can go on when the file has grown. */
  recovery?: Recovery;
}

export interface ContentsOptions {
  /** The walk through the same file when it was shorter. */
  earlier?: Recovery;
  /** Is told the size of the file's index tree. If it gives a filter, only series that pass it need to be read. */
  filterFor?(indexBytes: number): PathFilter | undefined;
}

/** The devices of an index tree are given once, for the caller to sum up and drop. */
export interface ReadContents {
  contents: FileContents;
  devices: DeviceEntry[];
}

let indexIds = 0;

/** A file ends with its footer's i32 size and the magic. */
const TAIL_BYTES = 4 + MAGIC.length;
/** One read of this size often brings the footer too, and all of a tiny file. */
const FIRST_READ_BYTES = 2048;

export const dataStartOf = (version: number): number => MAGIC.length + (version >= 3 ? 1 : 6);

function readVersion(head: Cursor, location: string): number {
  const refuse = (code: 'corrupt' | 'unsupported', reason: Message): never => {
    throw new TidescopeError(code, general.cannotOpen({ location, reason }));
  };
  const text = String.fromCharCode(...head.borrow(head.remaining));
  if (text === '') refuse('corrupt', say.emptyFile());
  if (!text.startsWith(MAGIC) && !MAGIC.startsWith(text)) refuse('unsupported', say.notTsFile({ magic: MAGIC }));
  const label = text.slice(MAGIC.length);
  if (label === '000001' || label === '000002') return Number(label);
  if (/^v0\.\d/.test(label)) refuse('unsupported', say.oldFormat({ release: label.slice(1, 4) }));
  if ('00000'.startsWith(label)) refuse('corrupt', say.cutInHeader());
  const version = /^\d{6}$/.test(label) ? label : label.charCodeAt(0);
  if (version !== 3 && version !== 4) refuse('unsupported', say.unknownVersion({ version }));
  if (label.charCodeAt(1) === MARKER.encryption) refuse('unsupported', general.isEncrypted());
  return version as number;
}

/** A file that a server has only just created has no header yet. */
function beginningOfFile(location: string): FileContents {
  const notices = [createNotice('info', 'unsealed', sayOfFiles.stillWritten({ location }))];
  return {
    version: 4,
    sealed: false,
    incomplete: false,
    notices,
    listed: [],
    flushes: [],
    dataEnd: 0,
    properties: {},
    tables: undefined,
  };
}

const withListedDevices = (contents: FileContents): ReadContents => ({ contents, devices: contents.listed! });

export async function readContents(window: Window, options: ContentsOptions, task: Task): Promise<ReadContents> {
  const { size, location, isFollowed } = window.file;
  if (isFollowed && size < dataStartOf(4)) return withListedDevices(beginningOfFile(location));
  const version = readVersion(await window.bytes(0, Math.min(size, 12), size <= FIRST_READ_BYTES ? size : 0), location);
  const tail = await window.bytes(Math.max(0, size - FIRST_READ_BYTES), size);
  const sealed =
    size >= dataStartOf(version) + TAIL_BYTES && tail.range(size - MAGIC.length).text(MAGIC.length) === MAGIC;
  if (!sealed) return readWithoutIndex(window, { version, sealed }, say.unsealed(), task, options.earlier);
  let footer: Footer | undefined;
  try {
    const footerEnd = size - TAIL_BYTES;
    const length = tail.range(footerEnd).i32();
    const footerStart = footerEnd - length;
    parseStructure(say.footerSize(), footerEnd, () => checkSection(footerStart, footerEnd, version));
    const input = await window.bytes(footerStart, footerEnd);
    const found = { version, sealed, footerStart, incomplete: false, notices: [] };
    if (version === 1) return withListedDevices({ ...found, ...(await readV1(window, input)) });
    footer = parseStructure(say.footer(), footerStart, () => readFooter(input, version));
    if ((footer.properties.encryptLevel || '0') !== '0')
      throw new TidescopeError('unsupported', general.cannotOpen({ location, reason: general.isEncrypted() }));
    const { roots, ...facts } = footer;
    const { dataEnd, properties } = facts;
    parseStructure(say.footer(), footerStart, () => checkSection(dataEnd, footerStart, version));
    const index: IndexPlace = { version, dataEnd, footerStart, id: indexIds++ };
    // A filter speaks of the names that are shown, and the index holds the stored ones.
    const filter = hasGivenNames(properties) ? undefined : options.filterFor?.(footerStart - dataEnd);
    const tree = new IndexTree(window, index, true);
    const devices = await (filter ? readFilteredIndex(tree, footer, version, filter) : readWholeIndex(tree, footer));
    if (!filter) index.isInOrder = tree.isInOrder;
    return { contents: { ...found, ...facts, index }, devices };
  } catch (error) {
    return readWithoutIndex(window, { version, sealed, tables: footer?.tables }, asDamage(error).data, task);
  }
}

function checkSection(start: number, end: number, version: number): void {
  if (start < dataStartOf(version) || start > end)
    throw new Damage(say.startsOutside({ at: start, start: dataStartOf(version), end }));
  checkLimit(end - start, MAX_INDEX_BYTES, say.bytes);
}

/** All the devices of a file that is open. */
export async function readDevices(window: Window, { index, listed }: FileContents): Promise<DeviceEntry[]> {
  if (!index) return listed!;
  const footer = readFooter(await window.bytes(index.footerStart, window.file.size - TAIL_BYTES), index.version);
  return readWholeIndex(new IndexTree(window, index, false), footer);
}

async function readV1(window: Window, footer: Cursor): Promise<Contents & { listed: DeviceEntry[] }> {
  const footerStart = footer.offset;
  const records = parseStructure(say.footer(), footerStart, () => readDeviceRecords(footer));
  const dataEnd = records.reduce((least, { offset }) => Math.min(least, offset), footerStart) - 1;
  parseStructure(say.footer(), footerStart, () => checkSection(dataEnd, footerStart, 1));
  const { devices, flushes } = readIndexV1(await window.bytes(dataEnd, footerStart), records);
  return { listed: devices, flushes, tables: new Map(), properties: {}, dataEnd };
}

async function readWithoutIndex(
  window: Window,
  known: Pick<FileContents, 'version' | 'sealed'> & Partial<Contents>,
  problem: Message,
  task: Task,
  earlier?: Recovery,
): Promise<ReadContents> {
  const { version, sealed, tables } = known;
  const { location } = window.file;
  const recovery = await recover(window, version, dataStartOf(version), task, earlier);
  const { devices, flushes, dataEnd, stop, skipped } = recovery;
  const incomplete = stop !== undefined || skipped.length > 0;
  const level = incomplete || (sealed && devices.length === 0) ? 'loss' : 'warning';
  const isUnderWay = window.file.isFollowed && !sealed && (stop === undefined || recovery.isCut);
  const notices: Notice[] = [
    isUnderWay
      ? createNotice('info', 'unsealed', sayOfFiles.stillWritten({ location }))
      : createNotice(
          level,
          sealed ? 'damaged' : 'unsealed',
          say.recovered({ location, problem, outcome: describeRecovery(recovery, window.file.size) }),
        ),
    ...skipped.map((cause): Notice => createNotice('loss', 'damaged', say.skippedChunk({ location, cause }))),
  ];
  return withListedDevices({
    version,
    sealed,
    problem,
    incomplete,
    notices,
    listed: devices,
    flushes,
    dataEnd,
    properties: {},
    tables: version < 4 ? new Map() : tables,
    recovery: sealed ? undefined : recovery,
  });
}

function describeRecovery({ devices, dataEnd, stop, unconfirmed }: Recovery, size: number): Message {
  if (devices.length === 0) return stop ? say.noDataAs({ stop }) : say.noData();
  if (stop) return say.restLost({ dataEnd, lostBytes: size - dataEnd, stop });
  return unconfirmed ? say.readToUnconfirmedEnd({ dataEnd }) : say.readToEnd({ dataEnd });
}
