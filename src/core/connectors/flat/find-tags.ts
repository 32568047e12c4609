// Where times repeat, finds the columns that tell the rows of one time apart.
import { countRows, sizeOf } from './evidence';
import type { Classes, Evidence } from './evidence';
import type { Candidate } from './label-columns';

/** The share of the repeats that a text, or a number, must tell apart if its name says nothing. */
const TEXT_SHARE = 0.9;
const NUMBER_SHARE = 0.99;
/** The share of devices that have a row at a time that repeats, from which the rows count as a grid. */
const GRID_FILL = 0.75;

/** A text is not trusted if an unrelated one would tell the repeats apart more often than this. */
const MAX_LUCK = 0.05;

class TagFinder {
  private readonly mostRowsAtOneTime: number;

  constructor(private readonly evidence: Evidence) {
    this.mostRowsAtOneTime = countRows(evidence.byTime).reduce((most, count) => Math.max(most, count), 0);
  }

  /** How many rows have the time and the labels of an earlier row. */
  countRepeats(labels: readonly number[]): number {
    const { evidence } = this;
    return evidence.length - sizeOf(evidence.combine(evidence.byTime, ...labels));
  }

  /** Devices come round again. A row's number, a message or a reading mostly does not. */
  recurs(labels: readonly number[]): boolean {
    const { length, byTime } = this.evidence;
    const devices = sizeOf(this.evidence.combine(...labels));
    if (sizeOf(byTime) === 1) return true;
    return devices < length && (devices <= length * 0.6 || devices <= this.mostRowsAtOneTime * 1.5);
  }

  /** Whether nearly every device has a row at each time that has several. */
  isGrid(labels: readonly number[]): boolean {
    const { evidence } = this;
    const repeated = countRows(evidence.byTime).filter((count) => count > 1);
    const cells = repeated.length * sizeOf(evidence.combine(...labels));
    return repeated.length > 1 && repeated.reduce((sum, count) => sum + count, 0) >= cells * GRID_FILL;
  }

  /** The share of repeats that these columns would leave if they had nothing to do with devices. */
  private chanceOfSameLabels(columns: readonly number[]): number {
    const { evidence } = this;
    return countRows(evidence.combine(...columns)).reduce((sum, count) => sum + (count / evidence.length) ** 2, 0);
  }

  /** Adds the column that tells most repeats apart, again and again. Of equals, the first is taken. */
  addGreedily(labels: readonly number[], pool: readonly Candidate[]): number[] {
    const chosen = [...labels];
    for (let left = this.countRepeats(chosen); left > 0;) {
      const tries = pool
        .filter(({ column, kind }) => !chosen.includes(column) && (kind === 'key' || this.recurs([...chosen, column])))
        .map(({ column }) => ({ column, left: this.countRepeats([...chosen, column]) }));
      const [best] = tries.sort((a, b) => a.left - b.left);
      if (!best || best.left === left) break;
      chosen.push(best.column);
      left = best.left;
    }
    return chosen;
  }

  /** Whether some device has most of its rows at times that repeat, as a second meter does. */
  private mostlyCoincides(labels: readonly number[]): boolean {
    const { byTime } = this.evidence;
    const devices = this.evidence.combine(...labels);
    const [rowsAtTime, rowsOfDevice] = [countRows(byTime), countRows(devices)];
    const coinciding = new Int32Array(sizeOf(devices));
    devices.codes.forEach((device, row) => {
      if (rowsAtTime[byTime.codes[row]] > 1) coinciding[device]++;
    });
    return coinciding.some((count, device) => count * 2 >= rowsOfDevice[device]);
  }

  /**
   * Texts are labels if they leave hardly any repeats, and that is no accident. Those in front of the values are where
   * people put labels, so they need no proof against luck.
   */
  addTexts(labels: readonly number[], pool: readonly Candidate[], areInFront: boolean): number[] {
    const chosen = this.addGreedily(labels, pool);
    const added = chosen.slice(labels.length);
    const [before, after] = [this.countRepeats(labels), this.countRepeats(chosen)];
    if (added.length === 0 || after > before * (1 - TEXT_SHARE)) return [...labels];
    if (this.isGrid(chosen) && (areInFront || this.mostlyCoincides(chosen))) return chosen;
    const isDoubtful = pool.some(({ column, isDoubtful }) => isDoubtful && added.includes(column));
    const chance = this.chanceOfSameLabels(added);
    const mayBeLuck = !areInFront && (1 - chance) ** before > MAX_LUCK;
    return after * 4 <= before * chance && !mayBeLuck && !isDoubtful ? chosen : [...labels];
  }

  /** Numbers are labels only if the same ones come at nearly every time. */
  addNumbers(labels: readonly number[], pool: readonly Candidate[]): number[] {
    const chosen = this.addGreedily(labels, pool);
    const isClean = this.countRepeats(chosen) <= this.countRepeats(labels) * (1 - NUMBER_SHARE);
    const isNamed = pool.every(({ column, isDoubtful }) => !isDoubtful || !chosen.includes(column));
    return isClean && (isNamed || this.isGrid(chosen)) ? chosen : [...labels];
  }

  /** Whether each device has one value in this column, as it has one site or one unit. */
  describesDevices(column: number, devices: Classes): boolean {
    return sizeOf(this.evidence.combine(devices, column)) === sizeOf(devices);
  }
}

export interface TagQuestion {
  /** The columns that are labels already. */
  labels: readonly number[];
  candidates: readonly Candidate[];
  /** The text columns that stand before the first column of any other type. */
  leading: readonly number[];
}

/** The labels that the rows need, in the order of the columns. They are the given ones if no others help. */
export function findTags(all: Evidence, { labels, candidates, leading }: TagQuestion): number[] {
  // A row that is there twice over is a copy, and no column can tell it apart.
  const evidence = all.keep(Int32Array.from(all.combine(all.byTime, ...all.columns).firstRows));
  const finder = new TagFinder(evidence);
  const repeats = finder.countRepeats(labels);
  if (repeats === 0) return [...labels];
  // A single repeat is more likely a correction of a row than a second device, unless a name says otherwise.
  const isPlenty = repeats > 1 || sizeOf(evidence.byTime) === 1;
  const ofKind = (...kinds: Candidate['kind'][]): Candidate[] => candidates.filter(({ kind }) => kinds.includes(kind));
  const inFront = candidates.filter(({ column }) => leading.includes(column));

  let chosen = isPlenty ? finder.addTexts(labels, inFront, true) : [...labels];
  if (finder.countRepeats(chosen) > 0) {
    chosen = finder.addGreedily(labels, ofKind('key', 'named'));
    if (isPlenty) chosen = finder.addNumbers(finder.addTexts(chosen, ofKind('text'), false), ofKind('number'));
  }
  if (chosen.length === labels.length) return chosen;
  const devices = evidence.combine(...chosen);
  const further = inFront.filter(({ column }) => !chosen.includes(column) && finder.describesDevices(column, devices));
  return [...chosen, ...further.map(({ column }) => column)].sort((a, b) => a - b);
}
