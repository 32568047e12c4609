// Makes the requests that insert rows into the tree or into a table.
import { concatTimes, tagNamesOf } from '../../../model/device-rows';
import { stableOrder } from '../../../model/time-order';
import { TYPE_CODES } from '../../../model/types';
import type { DataType } from '../../../model/types';
import { constantText } from '../../../model/vector';
import type { Vector } from '../../../model/vector';
import { concatVectors, takeTimes, takeVector } from '../../../model/vector-ops';
import { castVector } from './cast';
import type { Arguments } from './idl';
import { deviceLevels } from './names';
import type { PlacedRows } from './placed-rows';
import type { Server } from './server';
import { encodeTimes, encodeValues } from './tablet';

const [TAG, FIELD, ATTRIBUTE] = [0, 1, 2];

export type TabletRequest = NonNullable<Arguments<'insertTablet'>['request']>;

const storedVectors = ({ measurements, vectors }: PlacedRows): Vector[] =>
  measurements.map(({ type, storedType }, at) => castVector(vectors[at], type, storedType).vector);

const encodeColumns = (types: DataType[], vectors: Vector[], times: BigInt64Array): TabletRequest => ({
  values: encodeValues(types, vectors),
  times: encodeTimes(times),
  types: types.map((type) => TYPE_CODES[type]!),
  rows: times.length,
});

export function deviceRequest(server: Server, tablet: PlacedRows): TabletRequest {
  const { device, measurements, times } = tablet;
  const types = measurements.map(({ storedType }) => storedType);
  return {
    ...encodeColumns(types, storedVectors(tablet), times),
    target: deviceLevels(server, device.path).join('.'),
    names: measurements.map(({ storedName }) => storedName),
    aligned: device.aligned,
  };
}

/** The tablets are all aligned, or none is. */
export function devicesRequest(server: Server, tablets: PlacedRows[]): Arguments<'insertTablets'>['request'] {
  const requests = tablets.map((tablet) => deviceRequest(server, tablet));
  const each = <Key extends keyof TabletRequest>(key: Key): NonNullable<TabletRequest[Key]>[] =>
    requests.map((request) => request[key]!);
  return {
    targets: each('target'),
    names: each('names'),
    values: each('values'),
    times: each('times'),
    types: each('types'),
    rows: each('rows'),
    aligned: tablets[0].device.aligned,
  };
}

/**
 * One tablet for devices of one table that have the same columns. Its rows are put in time order, because the server
 * relies on that when it divides them among its time partitions.
 */
export function tableRequest(tablets: PlacedRows[]): TabletRequest {
  const [{ schema, measurements }] = tablets;
  const tags = tagNamesOf(schema!);
  const parts = tablets.map((tablet) => [
    ...tags.map((_, at) => constantText(tablet.device.table!.tags[at] ?? null, tablet.times.length)),
    ...storedVectors(tablet),
  ]);
  const times = concatTimes(tablets.map((tablet) => tablet.times));
  const order = tablets.length > 1 ? stableOrder(times) : undefined;
  const vectors = parts[0].map(({ kind }, at) => {
    const joined = concatVectors(
      kind,
      parts.map((part) => part[at]),
    );
    return order ? takeVector(joined, order, false) : joined;
  });
  const types = [...tags.map((): DataType => 'STRING'), ...measurements.map(({ storedType }) => storedType)];
  return {
    ...encodeColumns(types, vectors, order ? takeTimes(times, order) : times),
    target: schema!.name.toLowerCase(),
    names: [...tags.map((tag) => tag.toLowerCase()), ...measurements.map(({ storedName }) => storedName)],
    toTable: true,
    categories: [...tags.map(() => TAG), ...measurements.map(({ isAttribute }) => (isAttribute ? ATTRIBUTE : FIELD))],
  };
}
