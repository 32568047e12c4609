// Looks up in the files' indexes what each holds of some series, when those are about to be read.
import { TidescopeError } from '../../model/errors';
import { groupBy } from '../../model/lists';
import { general } from '../../model/messages/general';
import type { Task } from '../../model/task';
import { compareTimes, overlaps } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { mapFiles } from '../../storage/held-files';
import { pace } from '../../storage/pace';
import { asDamage } from '../damage';
import type { SeriesEntry } from '../structure/contents';
import { IndexTree } from '../structure/index-tree';
import { Window } from '../window';
import type { Session } from '../window';
import { shownName } from './catalog';
import type { Column, Device } from './catalog';
import type { StoredDevice, Tally } from './inventory';
import type { Deletion } from './mods';
import type { OpenFile } from './open-file';

/** What one file holds of a series. */
export interface Part {
  file: OpenFile;
  /** The device's path, for messages. */
  device: string;
  /** What the series is shown as. */
  name: string;
  entry: SeriesEntry;
  /** The time column of an aligned series. */
  time: SeriesEntry | undefined;
  /** The deletions that overlap its time range. */
  deletions: readonly Deletion[];
}

/** A file that holds a device. The times are those of the whole file. */
export interface Holding extends TimeRange {
  file: OpenFile;
  stored: StoredDevice;
  place: number;
}

export const NO_DELETIONS: readonly Deletion[] = [];

export const findTimeColumn = (series: readonly SeriesEntry[]): SeriesEntry | undefined =>
  series.find(({ role }) => role === 'time');

/** The tallies that are looked for in one stored device, by name, each with the position of its column. */
type Wanted = Map<string, { tally: Tally; position: number }[]>;

export class PartFinder {
  private readonly files: Map<number, OpenFile>;

  constructor(
    files: readonly OpenFile[],
    readonly session: Session,
  ) {
    this.files = new Map(files.map((file) => [file.serial, file]));
  }

  /** The files that hold a device and have times within a range, ordered by first time. */
  holdingsOf(device: Device, range: TimeRange): Holding[] {
    const holdings: Holding[] = [];
    for (const stored of device.stored)
      for (const [at, serial] of stored.serials.entries()) {
        const file = this.files.get(serial)!;
        if (file.extent && overlaps(file.extent, range))
          holdings.push({ from: file.extent.from, to: file.extent.to, file, stored, place: stored.places[at] });
      }
    return holdings.sort((a, b) => compareTimes(a.from, b.from));
  }

  private async seriesIn({ file, place }: Holding, wanted: Wanted, keeps: boolean): Promise<readonly SeriesEntry[]> {
    if (file.listed) return file.listed[place].listSeries();
    const tree = new IndexTree(new Window(file.bytes, this.session), file.index!, keeps);
    return tree.findSeries(place, [...wanted.keys()]).catch((error) => {
      throw new TidescopeError(
        'corrupt',
        general.cannotRead({ location: file.location, reason: asDamage(error).data }),
      );
    });
  }

  /** For each column, its parts in these files. With `keeps`, what is read of the indexes stays in the cache. */
  async partsOf(
    device: Device,
    columns: readonly Column[],
    holdings: readonly Holding[],
    { keeps = false, task }: { keeps?: boolean; task: Task },
  ): Promise<Part[][]> {
    const sought = columns.flatMap(({ tallies }, position) => tallies.map((tally) => ({ tally, position })));
    const wantedIn = new Map<StoredDevice, Wanted>();
    for (const [stored, own] of groupBy(sought, ({ tally }) => tally.device))
      wantedIn.set(
        stored,
        groupBy(own, ({ tally }) => tally.name),
      );
    const parts = columns.map((): Part[] => []);
    const addParts = async (holding: Holding): Promise<void> => {
      const { file, stored } = holding;
      const wanted = wantedIn.get(stored);
      if (!wanted) return;
      await pace(task);
      const series = await this.seriesIn(holding, wanted, keeps);
      const timeColumn = findTimeColumn(series);
      const deletionsOf = file.deletions?.ofDevice(stored.segments, stored.naming.inTable);
      for (const entry of series) {
        const found = entry.count > 0 && wanted.get(entry.name)?.find(({ tally }) => tally.isOf(entry));
        if (!found) continue;
        const deletions = deletionsOf?.(entry) ?? NO_DELETIONS;
        if (deletions === 'dropped') continue;
        const time = entry.role === 'value' ? timeColumn : undefined;
        const name = shownName(stored, entry.name);
        parts[found.position].push({ file, device: device.info.path, name, entry, time, deletions });
      }
    };
    await mapFiles(holdings, addParts);
    // Remote files answer in any order.
    return parts.map((own) => own.sort((a, b) => a.file.rank - b.file.rank));
  }
}
