import { listSeries } from '../core/engine/list-series';
import type { ListedSeries } from '../core/connectors/source';
import type { SourceInfo } from '../core/model/protocol';
import type { TimeRange } from '../core/model/time';
import { formatTime } from '../core/model/time-text';
import type { Run } from './run';
import { groupDigits, print, escapeControls, sizeText } from './terminal';
import { TextTable } from './text-table';

/** JSON.stringify cannot write a bigint as a number. */
function exactJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(exactJson).join(',')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value ?? null);
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${exactJson(item)}`)
    .join(',')}}`;
}

function asJson(info: SourceInfo, series: ListedSeries[], partitions: TimeRange[] | undefined): string {
  const { format, models, tables, files, sizeBytes, devices, hasDeletions, clock, unitGuessed, range } = info;
  const listed = series.map(({ name, type, table, count, range: own }) => ({
    name,
    type,
    table,
    count,
    from: own?.from,
    to: own?.to,
  }));
  const time = {
    timeUnit: clock.unit,
    timeUnitGuessed: unitGuessed,
    timeZone: clock.zone,
    from: range?.from,
    to: range?.to,
  };
  return `${exactJson({ format, models, tables, files, sizeBytes, devices, hasDeletions, ...time, ...(partitions && { partitions }), series: listed })}\n`;
}

async function asText(info: SourceInfo, series: ListedSeries[]): Promise<string> {
  const { clock, range } = info;
  const date = (time: bigint | undefined): string => (time === undefined ? '' : formatTime(time, clock));
  const facts = Object.entries({
    Format: info.format,
    Models: info.models.join(', '),
    Tables: info.tables.join(', '),
    Files: info.files !== undefined && `${groupDigits(info.files)} (${sizeText(info.sizeBytes ?? 0)})`,
    Devices: info.devices !== undefined && groupDigits(info.devices),
    Series: groupDigits(info.series ?? series.length),
    Time: range && `${date(range.from)} to ${date(range.to)} (${range.from} to ${range.to})`,
    Unit: `${clock.unit}${info.unitGuessed ? ' (guessed; set it with --time-unit)' : ''}, shown in ${clock.zone}`,
  }).flatMap(([name, value]) => (value ? [`${name.padEnd(9)}${escapeControls(value)}\n`] : []));
  const table = new TextTable([
    { title: 'series' },
    { title: 'type' },
    { title: 'points', numeric: true },
    { title: 'first' },
    { title: 'last' },
  ]);
  const rows = series.map(({ name, type, count, range: own }) => [
    name,
    type,
    count === undefined ? '' : groupDigits(count),
    date(own?.from),
    date(own?.to),
  ]);
  return `${facts.join('')}\n${await table.lines(rows)}`;
}

export async function info({ engine, terminal, source, selection, operands, json }: Run): Promise<void> {
  const { task } = terminal;
  const text = await engine.withSource({ ...source, locations: operands }, task, async (opened) => {
    const series = await listSeries(opened, selection, task);
    if (!json) return asText(opened.info, series);
    const partitions = selection.partitions
      ? await (await opened.select(selection, task)).partitions?.(selection.partitions, task)
      : undefined;
    return asJson(
      opened.info,
      series,
      partitions?.map(({ range }) => range),
    );
  });
  terminal.clearProgress();
  await print(text);
}
