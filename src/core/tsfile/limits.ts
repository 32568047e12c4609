// Bounds on what a file may declare, each far above what writers produce. Past one, the structure is refused at once.

const MIB = 2 ** 20;

/** Writers close a page at 64 KiB, unless one value is larger. Bit positions within this size fit 31 bits. */
export const MAX_PAGE_BYTES = 255 * MIB;
/** Writers close a page at 10,000 points, and old ones at about a million. */
export const MAX_PAGE_POINTS = 16 * MIB;
/** A node has up to 256 children by default; even with 2, this depth holds any file's series. */
export const MAX_INDEX_DEPTH = 64;
export const MAX_INDEX_BYTES = 1024 * MIB;
/** The longest name of a measurement or table, and the longest tag value or device path. */
export const MAX_NAME_BYTES = MIB;
export const MAX_DELETION_FILE_BYTES = 256 * MIB;
/** IoTDB nests a deletion's tag conditions one level deep. */
export const MAX_PREDICATE_DEPTH = 32;
