// What many files hold, added up as their indexes go by. It grows with the series, and hardly with the files.
import type { StoredType } from '../codes';
import { treePath } from '../device-id';
import type { Segments } from '../device-id';
import { givenNamesOf } from '../given-names';
import type { GivenNames } from '../given-names';
import type { DeviceEntry, SeriesEntry } from '../structure/contents';
import type { ColumnRole } from '../structure/headers';
import type { OpenFile } from './open-file';

/** What the files hold of one stored series. Deleted and overwritten points count too. */
export class Tally {
  count = 0;
  from = 0n;
  to = -1n;
  /** Whether some file has deletions for it, or chunks of it that overlap. */
  isUntidy = false;
  /** Whether some file's times lie among those of the files before it, so that the files may overlap. */
  isInterleaved = false;

  constructor(
    readonly device: StoredDevice,
    readonly name: string,
    readonly type: StoredType,
    readonly role: ColumnRole,
    /** The first file that has it. */
    readonly location: string,
  ) {}

  isOf({ name, type, role }: SeriesEntry): boolean {
    return name === this.name && type === this.type && role === this.role;
  }

  add({ count, from, to, rising }: SeriesEntry, hasDeletions: boolean): void {
    if (count === 0) return;
    if (hasDeletions || !rising) this.isUntidy = true;
    if (this.count === 0) {
      this.from = from;
      this.to = to;
    } else if (from > this.to) this.to = to;
    else {
      if (to >= this.from) this.isInterleaved = true;
      if (from < this.from) this.from = from;
      if (to > this.to) this.to = to;
    }
    this.count += count;
  }
}

/** What decides the name under which a stored device is shown, beside its segments. */
export interface Naming {
  inTable: boolean;
  database: string | undefined;
  /** The tags that the file declares for its table. Absent in the tree model, and for a file without a footer. */
  tags?: string[];
  given?: GivenNames;
}

/** A device in the files that store and name it alike. */
export class StoredDevice {
  readonly tallies: Tally[] = [];
  /** For each file that has it: the file's serial, and the device's place in the file's index. */
  readonly serials: number[] = [];
  readonly places: number[] = [];
  private readonly byName = new Map<string, Tally[]>();

  constructor(
    readonly segments: Segments,
    readonly naming: Naming,
    /** The first file that has it. */
    readonly location: string,
  ) {}

  /** `position` is the entry's place among its device's series, which is mostly the same in every file. */
  tallyOf(entry: SeriesEntry, position: number, location: string): Tally {
    if (position < this.tallies.length && this.tallies[position].isOf(entry)) return this.tallies[position];
    const named = this.byName.get(entry.name) ?? [];
    const known = named.find((tally) => tally.isOf(entry));
    if (known) return known;
    const tally = new Tally(this, entry.name, entry.type, entry.role, location);
    this.byName.set(entry.name, [...named, tally]);
    this.tallies.push(tally);
    return tally;
  }
}

function namingOf(file: OpenFile, segments: Segments, inTable: boolean): Naming {
  const { database, tables, properties } = file;
  if (inTable) {
    const tags = tables?.get(segments[0]!)?.filter(({ category }) => category === 'tag');
    return { inTable, database, tags: tags?.map(({ name }) => name) };
  }
  // A server that has loaded the file knows its series by the stored names, and writes more files under those.
  const given = database === undefined ? givenNamesOf(properties, treePath(segments)) : undefined;
  return { inTable, database: undefined, given };
}

export class Inventory {
  /** The serials of its files. */
  readonly serials: number[] = [];
  private readonly byKey = new Map<string, StoredDevice>();

  /** `treePaths` are the devices that other files declare to be of the tree model. */
  constructor(private readonly treePaths: ReadonlySet<string> = new Set()) {}

  get devices(): StoredDevice[] {
    return [...this.byKey.values()];
  }

  /** Without a footer, a table's device is recognised by its shape: it is aligned, and is not below `root`. */
  private isInTable({ tables }: OpenFile, { segments, listSeries }: DeviceEntry): boolean {
    const name = segments[0] ?? '';
    if (tables) return tables.has(name);
    return (
      !/^root(\.|$)/.test(name) &&
      listSeries().every(({ role }) => role !== 'own') &&
      !this.treePaths.has(treePath(segments))
    );
  }

  private deviceOf(file: OpenFile, segments: Segments, inTable: boolean): StoredDevice {
    const naming = namingOf(file, segments, inTable);
    const { database, tags, given } = naming;
    const key = JSON.stringify([segments, inTable, database, tags, given && [given.path, ...given.series]]);
    if (!this.byKey.has(key)) this.byKey.set(key, new StoredDevice(segments, naming, file.location));
    return this.byKey.get(key)!;
  }

  add(file: OpenFile, devices: readonly DeviceEntry[]): void {
    this.serials.push(file.serial);
    for (const device of devices) {
      const inTable = this.isInTable(file, device);
      if (inTable && file.deletions?.dropsTable(device.segments[0]!)) continue;
      const stored = this.deviceOf(file, device.segments, inTable);
      stored.serials.push(file.serial);
      stored.places.push(device.place);
      const deletionsOf = file.deletions?.ofDevice(device.segments, inTable);
      let position = 0;
      device.visitSeries((entry) => {
        const deletions = deletionsOf?.(entry);
        if (deletions !== 'dropped') stored.tallyOf(entry, position++, file.location).add(entry, !!deletions?.length);
      });
    }
  }
}

/** The inventories of the files that have no index tree, and whose lists of chunks are therefore in memory. */
export function inventoriesOfListed(files: readonly OpenFile[], others: readonly Inventory[]): Inventory[] {
  const [declared, undeclared] = [true, false].map((hasFooter) =>
    files.filter(({ listed, tables }) => listed && (tables !== undefined) === hasFooter),
  );
  const first = new Inventory();
  for (const file of declared) first.add(file, file.listed!);
  if (undeclared.length === 0) return [first];
  const known = [...others, first].flatMap(({ devices }) => devices).filter(({ naming }) => !naming.inTable);
  const second = new Inventory(new Set(known.map(({ segments }) => treePath(segments))));
  for (const file of undeclared) second.add(file, file.listed!);
  return [first, second];
}
