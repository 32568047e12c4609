// Decides what becomes of each value: it is sent, it is too old for the TTL, or it is refused. The same decisions are
// made twice: on a survey, which sends nothing and gives the plan, and then on the write itself.
import { Findings } from '../../../export/plan-findings';
import { sliceRows, takeRows } from '../../../model/device-rows';
import { TidescopeError } from '../../../model/errors';
import type { ExportSummary, TargetRef, WritePlan } from '../../../model/export';
import { timeValue } from '../../../model/message';
import { general } from '../../../model/messages/general';
import { planMessages } from '../../../model/messages/plan';
import type { DeviceRows, TableSchema } from '../../../model/series';
import type { SeriesSink } from '../../../model/series-sink';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { convertTime, lowerBound } from '../../../model/time';
import type { Clock } from '../../../model/time';
import { isNumeric } from '../../../model/types';
import { valueText } from '../../../model/value-text';
import { countFlags, isNull } from '../../../model/vector';
import type { Vector } from '../../../model/vector';
import { rowsWhere } from '../../../model/vector-ops';
import { sortRows } from '../../../tsfile/write/sort-rows';
import { castVector } from '../client/cast';
import { Ledger } from '../client/ledger';
import { pointsOf } from '../client/placed-rows';
import type { PlacedRows } from '../client/placed-rows';
import { readClock } from '../client/schema';
import type { Server } from '../client/server';
import { serverRowConverter } from './convert-rows';
import type { Placer } from './placement';
import { TablePlacer } from './table-placer';
import type { DeclaredTables } from './table-placer';
import { TreePlacer } from './tree-placer';

const MAX_QUOTED_CHARACTERS = 40;

const presenceOf = ({ valid, length }: Vector): Uint8Array => valid ?? new Uint8Array(length).fill(1);

/** Divides rows into the values that are flagged and the others. Each part keeps only the rows that it needs. */
function divideValues(rows: PlacedRows, flags: (Uint8Array | undefined)[]): { kept: PlacedRows; refused: PlacedRows } {
  const none = new Uint8Array(rows.times.length);
  const isHit = none.map((_, row) => Number(flags.some((column) => column?.[row])));
  const refused = rows.vectors.map((vector, at) => ({ ...vector, valid: flags[at] ?? none }));
  const kept = rows.vectors.map((vector, at) => {
    return flags[at] ? { ...vector, valid: presenceOf(vector).map((flag, row) => flag - flags[at]![row]) } : vector;
  });
  const stays = isHit.map((hit, row) => Number(!hit || kept.some((vector) => !isNull(vector, row))));
  return {
    kept: takeRows({ ...rows, vectors: kept }, rowsWhere(stays)),
    refused: takeRows({ ...rows, vectors: refused }, rowsWhere(isHit)),
  };
}

export class Planner {
  private readonly findings: Findings;
  /** The survey sets these, since only then are the tables and the clock of the rows known. */
  private placer!: Placer;
  private convert!: (rows: DeviceRows) => DeviceRows;
  private serverTime!: () => bigint;

  constructor(
    private readonly server: Server,
    private readonly target: TargetRef,
    private readonly task: Task,
    private readonly declared?: DeclaredTables,
  ) {
    this.findings = new Findings(target.refused !== undefined);
  }

  /** A sink that only counts what could be written. */
  async survey(tables: readonly TableSchema[], clock: Clock): Promise<SeriesSink> {
    const { server, findings, task } = this;
    this.convert = serverRowConverter(server, clock, task);
    this.serverTime = await readClock(server, task);
    this.placer = server.database
      ? await TablePlacer.open(server, tables, this.target.onRepeat, findings, task, this.declared)
      : await TreePlacer.open(server, findings, task);
    const ledger = new Ledger(server.traits.unit);
    let duplicates = 0;
    return {
      write: async (rows) => {
        const screened = await this.screen(rows, ledger);
        duplicates += screened.duplicates;
        for (const kept of screened.kept) ledger.enter('written', kept);
        ledger.takeUnwritten();
      },
      publish: async () => ({ format: 'iotdb', points: ledger.points, series: ledger.seriesCount, duplicates }),
      abort: async () => {},
    };
  }

  /** Gives the rows to send, each device's in time order, and enters the others in the ledger. */
  async screen(rows: DeviceRows, ledger: Ledger): Promise<{ kept: PlacedRows[]; duplicates: number }> {
    let duplicates = 0;
    const placed = rows.times.length ? await this.placer.place(this.convert(rows)) : [];
    const kept = placed.map((unsorted) => {
      const sorted = sortRows(unsorted);
      duplicates += sorted.duplicates;
      const { times, vectors } = sorted.rows;
      return this.withoutMisfits(this.withoutExpired({ ...unsorted, times, vectors }, ledger), ledger);
    });
    return { kept, duplicates };
  }

  private withoutExpired(rows: PlacedRows, ledger: Ledger): PlacedRows {
    const { ttlMs, times, device } = rows;
    if (ttlMs === undefined) return rows;
    const first = lowerBound(times, this.serverTime() - convertTime(ttlMs, 'ms', this.server.traits.unit));
    if (first === 0) return rows;
    const expired = sliceRows(rows, 0, first);
    ledger.enter('expired', expired);
    this.findings.add('warning', planMessages.expired, { subject: device.path, amount: pointsOf(expired) });
    return sliceRows(rows, first, times.length);
  }

  private withoutMisfits(rows: PlacedRows, ledger: Ledger): PlacedRows {
    const flags = rows.measurements.map(({ type, storedType, isDenied }, at) => {
      if (isDenied) return presenceOf(rows.vectors[at]);
      const { misfits } = castVector(rows.vectors[at], type, storedType);
      if (misfits) this.noteMisfits(rows, at, misfits);
      return misfits;
    });
    if (!flags.some(Boolean)) return rows;
    const { kept, refused } = divideValues(rows, flags);
    ledger.enter('refused', refused);
    return kept;
  }

  private noteMisfits({ device, measurements, times, vectors }: PlacedRows, column: number, misfits: Uint8Array): void {
    const { name, type: ours, storedType: theirs } = measurements[column];
    const [subject, row] = [`${device.path}.${name}`, misfits.indexOf(1)];
    const value = valueText(ours, vectors[column], row)!.slice(0, MAX_QUOTED_CHARACTERS);
    const example = planMessages.valueAt({ value, name: subject, at: timeValue(times[row], this.server.traits.unit) });
    const canRound = isNumeric(ours) && (theirs === 'FLOAT' || theirs === 'DOUBLE');
    const finding = { subject, example, amount: countFlags(misfits), details: { ours, theirs } };
    this.findings.add('partial', canRound ? planMessages.losesDigits : planMessages.misfits, finding);
  }

  plan({ points = 0, series = 0 }: ExportSummary): WritePlan {
    const { verdict } = this.findings;
    const total = { level: 'info', data: planMessages.total({ points, series, server: this.server.label }) } as const;
    return { verdict, lines: [...(verdict === 'refused' ? [] : [total]), ...this.findings.lines()] };
  }

  /** Fails with every cause for refusing that has been found. */
  requireAccepted(isUntouched = true): void {
    if (this.findings.verdict === 'accepted') return;
    const causes = this.findings.lines().flatMap(({ level, data }) => (level === 'error' ? [data] : []));
    const code = causes.some(({ key }) => key === 'plan.lacksRight') ? 'permission' : 'server';
    const opening = isUntouched ? [planMessages.nothingWritten({ server: this.server.label })] : [];
    throw new TidescopeError(code, general.sentences({ parts: [...opening, ...causes] }));
  }

  /** Points beyond the TTL are left out here, because the write reports how many it really skipped. */
  tellOfWarnings(): void {
    for (const { level, data } of this.findings.lines())
      if (level === 'warning' && data.key !== 'plan.expired') this.task.notify(createNotice(level, 'general', data));
  }

  async prepareServer(): Promise<void> {
    await this.placer.prepare?.();
  }
}
