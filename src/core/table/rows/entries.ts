// The shares of a batch of saved rows that count in a form, and the order in which they go into it.
import type { VectorOf } from '../../model/vector';
import { groupByCode } from '../../model/vector-ops';
import { compareDevices } from './devices';
import type { Grouping } from './devices';
import type { FormPlan, Placement } from './form-plan';

/** Entry i is the share `placements[places[i]]` of the saved row `rows[i]`. */
export interface Entries {
  placements: Placement[];
  places: Int32Array;
  rows: Int32Array;
}

export type ValidityOf = (column: number) => Uint8Array | null;

/** The entries in the order of their rows. */
export function findEntries({ groups, codes }: Grouping, plan: FormPlan, validityOf: ValidityOf): Entries {
  const placed = groups.map(plan.place);
  const placements = placed.flat();
  const firstPlaces = new Int32Array(groups.length + 1);
  placed.forEach(({ length }, code) => {
    firstPlaces[code + 1] = firstPlaces[code] + length;
  });
  // A share whose deciding columns include one without nulls always counts.
  const deciding = placements.map((placement) => {
    const validities = placement.deciding?.map(validityOf);
    return validities?.includes(null) ? undefined : (validities as Uint8Array[] | undefined);
  });
  const capacity = codes.length * placed.reduce((most, { length }) => Math.max(most, length), 0);
  const places = new Int32Array(capacity);
  const rows = new Int32Array(capacity);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const first = firstPlaces[codes[row]];
    const end = firstPlaces[codes[row] + 1];
    const before = count;
    for (let place = first; place < end; place++) {
      if (!hasValue(deciding[place], row)) continue;
      places[count] = place;
      rows[count++] = row;
    }
    if (count > before || first === end || !placements[first].takesEmptyRows) continue;
    places[count] = first;
    rows[count++] = row;
  }
  return { placements, places: places.subarray(0, count), rows: rows.subarray(0, count) };
}

function hasValue(validities: Uint8Array[] | undefined, row: number): boolean {
  if (!validities) return true;
  for (const valid of validities) if (valid[row]) return true;
  return false;
}

/** For each placement, its device's position among those of the batch. Two placements may have one device. */
function rankDevices(placements: readonly Placement[]): Int32Array {
  const order = [...placements.keys()].sort((a, b) => compareDevices(placements[a].device, placements[b].device));
  const ranks = new Int32Array(placements.length);
  for (let at = 1; at < order.length; at++) {
    const differs = compareDevices(placements[order[at - 1]].device, placements[order[at]].device) !== 0;
    ranks[order[at]] = ranks[order[at - 1]] + Number(differs);
  }
  return ranks;
}

export interface OrderedEntries extends Entries {
  /** For each placement, the position of its device. */
  ranks: Int32Array;
  /** The entries of the nth time are those from `timeStarts[n]` to before `timeStarts[n + 1]`. */
  timeStarts: Int32Array;
}

/**
 * Orders the entries of each time by device, and leaves those of one device in the order of their rows. The rows must
 * be in time order. Each row without a time counts as a time of its own.
 */
export function orderEntries(entries: Entries, { values, valid }: VectorOf<'i64'>): OrderedEntries {
  const { placements, places, rows } = entries;
  const ranks = rankDevices(placements);
  const timeNumbers = new Int32Array(rows.length);
  let isSorted = true;
  for (let at = 1; at < rows.length; at++) {
    const row = rows[at];
    const isSame = row === rows[at - 1] || (values[row] === values[rows[at - 1]] && (!valid || valid[row] === 1));
    timeNumbers[at] = timeNumbers[at - 1] + Number(!isSame);
    if (isSame && ranks[places[at]] < ranks[places[at - 1]]) isSorted = false;
  }
  const timeCount = rows.length ? timeNumbers[rows.length - 1] + 1 : 0;
  if (isSorted) return { ...entries, ranks, timeStarts: groupByCode(timeNumbers, timeCount).starts };
  const deviceRanks = places.map((place) => ranks[place]);
  const byDevice = groupByCode(deviceRanks, placements.length).rows;
  const byTime = groupByCode(pick(timeNumbers, byDevice), timeCount);
  const order = pick(byDevice, byTime.rows);
  return { placements, places: pick(places, order), rows: pick(rows, order), ranks, timeStarts: byTime.starts };
}

function pick(numbers: Int32Array, positions: Int32Array): Int32Array {
  const picked = new Int32Array(positions.length);
  for (let at = 0; at < positions.length; at++) picked[at] = numbers[positions[at]];
  return picked;
}
