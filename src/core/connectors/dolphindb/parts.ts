// Divides a DolphinDB table among the tasks of a cluster, along the table's own partitions.
import type { Divider } from '../connector';

const DEFAULT_PARTS = 256;

export const divider: Divider = {
  divideTable: ({ selection, task }, table) => table.partitions!(selection.partitions ?? DEFAULT_PARTS, task),
};
