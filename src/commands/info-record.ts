// What `info --json` prints.
import type { ListedSeries, Source } from '../core/connectors/source';
import { listSeries } from '../core/engine/list-series';
import type { Selection } from '../core/model/selection';
import type { Task } from '../core/model/task';

const seriesRecord = ({ name, type, table, count, range }: ListedSeries): object => ({
  name,
  type,
  table,
  count,
  from: range?.from,
  to: range?.to,
});

/** Times are bigints, and what is not known is undefined. */
export async function infoRecord(source: Source, selection: Selection, task: Task): Promise<object> {
  const series = await listSeries(source, selection, task);
  const partitions = selection.partitions
    ? await (await source.select(selection, task)).partitions?.(selection.partitions, task)
    : undefined;
  const { format, models, tables, files, sizeBytes, devices, hasDeletions, clock, unitGuessed, range } = source.info;
  return {
    format,
    models,
    tables,
    files,
    sizeBytes,
    devices,
    hasDeletions,
    timeUnit: clock.unit,
    timeUnitGuessed: unitGuessed,
    timeZone: clock.zone,
    from: range?.from,
    to: range?.to,
    ...(partitions && { partitions: partitions.map((partition) => partition.range) }),
    series: series.map(seriesRecord),
  };
}
