// How much a flat file may ask of the machine. Each limit is far above real use, and is met within seconds.
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/containers';

/** A row is held in memory whole. */
export const MAX_RECORD_BYTES = 64 << 20;
export const MAX_COLUMNS = 100_000;
/** Anything may unpack to this much. */
const FREE_UNPACKED_BYTES = 512 << 20;
/** Logs and sheets shrink 5 to 50 times. Deflate reaches 1,000 only on the same bytes over and over. */
const MAX_PACKING_RATIO = 250;

export function checkColumnCount(count: number, name: string): void {
  if (count > MAX_COLUMNS) throw new TidescopeError('limit', say.tooManyColumns({ name, limit: MAX_COLUMNS }));
}

export const isPackedLikeData = (unpackedBytes: number, packedBytes: number): boolean =>
  unpackedBytes <= packedBytes * MAX_PACKING_RATIO;

export function checkUnpackedSize(unpackedBytes: number, packedBytes: number, name: string): void {
  if (unpackedBytes <= FREE_UNPACKED_BYTES || isPackedLikeData(unpackedBytes, packedBytes)) return;
  const limits = { megabytes: FREE_UNPACKED_BYTES >> 20, ratio: MAX_PACKING_RATIO };
  throw new TidescopeError('limit', say.unpacksTooLarge({ name, ...limits }));
}
