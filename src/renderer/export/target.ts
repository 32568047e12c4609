// How a target's name and its format follow each other.
import type { TargetFormat, TargetRef } from '../../core/model/export';

export const FORMAT_NAMES: Record<TargetFormat, string> = {
  csv: 'CSV',
  tsfile: 'TsFile',
  parquet: 'Parquet',
  arrow: 'Arrow',
  jsonl: 'JSON Lines',
  iotdb: 'IoTDB',
};

const EXTENSION = /\.(csv|tsfile|parquet|arrow|jsonl)$/i;

export function formatOf(location: string): TargetFormat | undefined {
  if (/^(jdbc:)?iotdb:\/\//i.test(location)) return 'iotdb';
  return EXTENSION.exec(location.trim())?.[1].toLowerCase() as TargetFormat | undefined;
}

/** Several TsFiles go in a folder, which has no extension. */
export function renamed(location: string, format: TargetFormat, partitions = 1): string {
  if (format === 'iotdb') return location;
  return location.trim().replace(EXTENSION, '') + (format === 'tsfile' && partitions > 1 ? '' : `.${format}`);
}

/** Only the options that the format has. */
export function targetOf(format: TargetFormat, draft: TargetRef): TargetRef {
  const { tsfileVersion, model, encoding, compressor, dialect, timeFormat, connection, spark } = draft;
  const partitions = format === 'tsfile' || format === 'iotdb' ? draft.partitions : undefined;
  const named = formatOf(draft.location) === format && !(partitions && partitions > 1);
  const location = named ? draft.location.trim() : renamed(draft.location, format, partitions);
  const series = { model, table: model === 'table' ? draft.table?.trim() || undefined : undefined, partitions };
  const options = {
    csv: { dialect, timeFormat },
    jsonl: { timeFormat },
    tsfile: { ...series, tsfileVersion, encoding, compressor },
    iotdb: series,
    parquet: {},
    arrow: {},
  };
  return { location, connection, spark, ...options[format] };
}
