import { infoRecord } from '../commands/info-record';
import { listSeries } from '../core/engine/list-series';
import type { ListedSeries } from '../core/connectors/source';
import { groupDigits } from '../core/model/message';
import type { SourceInfo } from '../core/model/protocol';
import { formatTime } from '../core/model/time-text';
import type { Run } from './run';
import { print, escapeControls, sizeText } from './terminal';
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

/** The lines under a list that is cut: two of advice, and the shell's prompt. */
const FOOTER_LINES = 3;
/** However small the terminal, a list that is cut shows this many series. */
const MIN_SERIES = 5;

/** Cuts a list that is too long to scroll back through at a glance. `head` is all that stands above the series. */
function fitToTerminal(head: string[], series: string[]): string[] {
  const { isTTY, rows, columns } = process.stdout;
  if (!isTTY) return [...head, ...series];
  // A terminal that does not tell its size is taken to be of the classic one.
  const [height, width] = [rows || 24, columns || 80];
  if (series.length <= Math.max(2 * height, MIN_SERIES)) return [...head, ...series];
  const heightOf = (line: string): number => Math.max(1, Math.ceil(line.length / width));
  let room = height - FOOTER_LINES - head.reduce((sum, line) => sum + heightOf(line), 0);
  let shown = 0;
  while (shown < MIN_SERIES || heightOf(series[shown]) <= room) room -= heightOf(series[shown++]);
  return [
    ...head,
    ...series.slice(0, shown),
    `... and ${groupDigits(series.length - shown)} more series.`,
    'To see all, add "| more" or "> FILE". To see some, add --series PATTERN.',
  ];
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
  }).flatMap(([name, value]) => (value ? [`${name.padEnd(9)}${escapeControls(value)}`] : []));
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
  const [titles, rule, ...lines] = (await table.lines(rows)).split('\n').slice(0, -1);
  return `${fitToTerminal([...facts, '', titles, rule], lines).join('\n')}\n`;
}

export async function info({ engine, terminal, source, selection, operands, json }: Run): Promise<void> {
  const { task } = terminal;
  const text = await engine.withSource({ ...source, locations: operands }, task, async (opened) => {
    if (json) return `${exactJson(await infoRecord(opened, selection, task))}\n`;
    // Listing a flat file's series completes its info.
    const series = await listSeries(opened, selection, task);
    return asText(opened.info, series);
  });
  terminal.clearProgress();
  await print(text);
}
