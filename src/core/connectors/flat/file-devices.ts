// Files that cover the same time with different readings are different devices. Files that follow one another, or that
// repeat each other's readings, are one.
import { hull, intersect, lowerBound } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { fixedVector } from '../../model/vector';
import { groupByCode, takeTimes } from '../../model/vector-ops';
import { stemOf } from '../../storage/locations';
import { countRows, sizeOf } from './evidence';
import type { Classes, Evidence } from './evidence';
import type { FlatFile } from './files';

/** A file contradicts the others, or repeats them, if this share of its rows does. Fewer are corrections. */
const TELLING_SHARE = 0.25;
/** What Spark, Hive, Arrow and DuckDB call the pieces of one table, whose rows they deal out in any way. */
const PIECE_NAME = /^(?:part|data|chunk)[._-]?\d|^\d{6}_\d|^[\da-f]{32}|^[\da-f]{8}-[\da-f]{4}-/i;
const DATE_IN_NAME =
  /[ _.-]*(?:19|20)\d\d(?:[_.-]?[01]\d(?:[_.-]?[0-3]\d(?:[ T_.-]?\d\d(?:[_.:-]?\d\d){0,2})?)?)?(?!\d)[ _.-]*/g;
const LAST_NUMBER = /[ _.-]+\(?\d+\)?$/;

export class FileComparison {
  private readonly evidence: Evidence;
  private readonly moments: Classes;
  private readonly readings: Classes;
  /** Each file's times, in order. */
  private readonly times: BigInt64Array[];
  private readonly interleaved: [number, number][];

  /** `labels` are the columns that name a device within a file, and `readings` some of those that hold values. */
  constructor(
    all: Evidence,
    private readonly files: readonly FlatFile[],
    labels: readonly number[],
    readings: readonly number[],
  ) {
    const { rows, starts } = groupByCode(all.files, files.length);
    this.times = files.map((_, file) => takeTimes(all.times, rows.subarray(starts[file], starts[file + 1])).sort());
    // A file often ends with the time at which the next begins, and what repeats within a file is not asked here.
    const isLast = (row: number): boolean => {
      const times = this.times[all.files[row]];
      return all.times[row] === times.at(-1) && times[0] < times.at(-1)!;
    };
    const { firstRows } = all.combine(all.byTime, all.classify(fixedVector('i32', all.files)), ...labels);
    this.evidence = all.keep(Int32Array.from(firstRows.filter((row) => !isLast(row))));
    this.moments = this.evidence.combine(this.evidence.byTime, ...labels);
    this.readings = this.evidence.combine(this.moments, ...readings);
    const arePieces = files.every(({ location }) => PIECE_NAME.test(stemOf(location)));
    const isApart = (a: number, b: number): boolean =>
      !arePieces || files[a].folders.join() !== files[b].folders.join();
    this.interleaved = labels.length ? [] : this.findInterleaved().filter(([a, b]) => isApart(a, b));
  }

  /** The files in which a telling share of the rows passes a test. */
  private filesWhere(test: (row: number) => boolean): Set<number> {
    const [all, passed] = [new Int32Array(this.files.length), new Int32Array(this.files.length)];
    this.evidence.files.forEach((file, row) => {
      all[file]++;
      passed[file] += Number(test(row));
    });
    return new Set([...all.keys()].filter((file) => passed[file] > 0 && passed[file] >= all[file] * TELLING_SHARE));
  }

  /** The pairs of files whose rows take turns through most of the shorter one, at times of their own. */
  private findInterleaved(): [number, number][] {
    const twins = countRows(this.readings);
    const copies = this.filesWhere((row) => twins[this.readings.codes[row]] > 1);
    const ranges = this.times.map((times) => hull(times.length ? [{ from: times[0], to: times.at(-1)! }] : []));
    const hasRowIn = (file: number, { from, to }: TimeRange): boolean =>
      lowerBound(this.times[file], from) < lowerBound(this.times[file], to + 1n);
    const takeTurns = (a: number, b: number): boolean => {
      if (!ranges[a] || !ranges[b] || copies.has(a) || copies.has(b)) return false;
      const common = intersect(ranges[a], ranges[b]);
      const coversHalf = ({ from, to }: TimeRange): boolean => (common.to - common.from) * 2n >= to - from;
      const isLong = common.to > common.from && (coversHalf(ranges[a]) || coversHalf(ranges[b]));
      return isLong && hasRowIn(a, common) && hasRowIn(b, common);
    };
    const pairs: [number, number][] = [];
    for (let a = 0; a < ranges.length; a++)
      for (let b = a + 1; b < ranges.length; b++) if (takeTurns(a, b)) pairs.push([a, b]);
    return pairs;
  }

  /** Whether the files that have one name are one device. */
  agreeWithin(names: readonly string[]): boolean {
    if (this.interleaved.some(([a, b]) => names[a] === names[b])) return false;
    const { evidence } = this;
    const numbers = new Map(names.map((name, file) => [name, file]));
    const byName = evidence.classify(
      fixedVector(
        'i32',
        evidence.files.map((file) => numbers.get(names[file])!),
      ),
    );
    const moments = evidence.combine(this.moments, byName);
    const variants = new Int32Array(sizeOf(moments));
    for (const row of evidence.combine(this.readings, byName).firstRows) variants[moments.codes[row]]++;
    return this.filesWhere((row) => variants[moments.codes[row]] > 1).size === 0;
  }
}

/** Ways to name each file's device, from the one that joins the most files to the one that joins none. */
export function namingsOf(files: readonly FlatFile[]): string[][] {
  const stems = files.map(({ location }) => stemOf(location));
  const undated = stems.map((stem) => stem.replace(DATE_IN_NAME, '_').replace(/^_|_$/g, ''));
  const folders = files.map((file) => file.folders);
  const depth = Math.max(...folders.map(({ length }) => length));
  const levels = Array.from({ length: depth }, (_, level) => folders.map((own) => own[level] ?? ''));
  const inFolders = (names: string[]): string[] => names.map((name, file) => [...folders[file], name].join('_'));
  const unnumbered = undated.map((stem) => stem.replace(LAST_NUMBER, ''));
  const namings = [unnumbered, undated, ...levels, inFolders(undated), stems, inFolders(stems)];
  return namings.filter((names) => !names.includes(''));
}
