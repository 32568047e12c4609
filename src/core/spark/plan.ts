// Divides a source into the parts of a Spark job. This runs on the cluster's driver.
import type { Divider, Division, Share } from '../connectors/connector';
import { loadDivider } from '../connectors/registry';
import type { SelectedTable, Source } from '../connectors/source';
import { namesNewTable } from '../export/new-table';
import { WRITE_OPTIONS } from '../model/catalog';
import { TidescopeError } from '../model/errors';
import { ALL_SERVERS } from '../model/kinds';
import { say } from '../model/messages/spark';
import type { SecretLookup } from '../model/secrets';
import type { SourceRef } from '../model/selection';
import { createNotice } from '../model/task';
import type { Notice, Task } from '../model/task';
import { boundsOf, intersect, MAX_TIME, MIN_TIME } from '../model/time';
import type { TimeRange } from '../model/time';
import type { Field } from '../model/types';
import { selectedRange } from '../table/select';
import type { Part, SparkPlan, SparkTask } from './contract';
import { neededColumns, withRows } from './rows';
import type { Opener } from './rows';

interface Planning extends Omit<Division, 'range'> {
  request: SparkTask;
  divider: Divider | undefined;
}

const partOf = ({ range, devices, keys, files }: Share): Part => ({ ...boundsOf(range), devices, keys, files });

/** The selection's times, narrowed by the query's bounds if the column called time is the source's own. */
function neededRange({ source, selection, request: { needs = {} } }: Planning, fields: readonly Field[]): TimeRange {
  const range = selectedRange(selection, source.info.clock);
  const named = fields.filter(({ name }) => name.toLowerCase() === 'time');
  if (named.length !== 1 || named[0].role !== 'time' || named[0].unit) return range;
  return intersect(range, { from: BigInt(needs.from ?? MIN_TIME), to: BigInt(needs.to ?? MAX_TIME) });
}

async function divideRows(planning: Planning, table: SelectedTable): Promise<Share[]> {
  const { divider, request } = planning;
  const range = neededRange(planning, table.fields);
  if (request.sql !== undefined) return divider!.divideStatement!({ ...planning, range }, request.sql);
  if (divider) return divider.divideTable({ ...planning, range }, table);
  // A source without a divider stays one part, because each part would have to read all of it.
  return range.from > range.to ? [] : [{ range }];
}

/** Spark may run a task twice, so the statement of a source may only read. */
function requireReading(sql: string, source: Source, divider: Divider | undefined): void {
  if (!divider?.divideStatement) {
    const names = ALL_SERVERS.filter(({ ownSql }) => ownSql).map(({ name }) => name);
    throw new TidescopeError('usage', say.sqlOptionNeedsServer({ names }));
  }
  if (divider.changesData?.(source, sql)) throw new TidescopeError('usage', say.sqlOptionNeedsQuery());
}

function precisionNotice({ name }: Field): Notice {
  const message = say.microsecondsOnly({ name });
  return createNotice('warning', 'precision', message);
}

/**
 * Builds the plan. It records everything that was guessed or left to a default, so that no task decides differently
 * from its own files.
 */
function assemblePlan(planning: Planning, table: SelectedTable | undefined, shares: Share[]): SparkPlan {
  const { ref, source, selection, request, divider } = planning;
  const { locations, ...options } = ref;
  const { clock } = table ?? source.info;
  const { from, to, partitions, ...kept } = selection;
  const rows = request.copies ? undefined : table;
  const all = rows?.fields ?? [];
  const needed = neededColumns(all, request.needs).map((at) => all[at]);
  const { computed } = request;
  const integerTimes = needed.filter(
    ({ name, unit }) => unit === 'ns' && computed && !computed.includes(name.toLowerCase()),
  );
  const fields = needed.map((field): Field =>
    integerTimes.includes(field) ? { name: field.name, type: 'INT64' } : field,
  );
  const { tables: names, fullTableNames = {} } = source.info;
  const tables = [...new Set([...names, ...Object.values(fullTableNames)])];
  const notices = fields.filter(({ unit }) => unit === 'ns').map(precisionNotice);
  return {
    note: { clock, name: table?.name, tables, writeOptions: Object.keys(WRITE_OPTIONS), integerTimes, notices },
    fields,
    parts: shares.map(partOf),
    task: {
      // A flat file is read whole by one task, and a unit given for it would change how its numbers are taken.
      source: { ...options, ...(!source.rows && { timeUnit: clock.unit }), timeZone: clock.localZone ?? clock.zone },
      selection: { ...kept, ...(rows && divider?.pinLayout?.(rows)) },
      target: request.target,
      sql: request.sql,
      needs: request.needs,
    },
  };
}

async function planParts(engine: Opener, planning: Planning): Promise<SparkPlan> {
  const { ref, selection, request, divider, task } = planning;
  if (request.copies && divider?.divideSeries) {
    const shares = await divider.divideSeries({ ...planning, range: neededRange(planning, []) });
    return assemblePlan(planning, undefined, shares);
  }
  const whole = { selection: { ...selection, partitions: undefined }, sql: request.sql };
  return withRows(engine, ref, whole, task, async (table) =>
    assemblePlan(planning, table, await divideRows(planning, table)),
  );
}

/** The first table, if another database has one of its name, so that it would be refused as the default. */
function firstIfShared({ tables: [first], fullTableNames }: Source['info']): string | undefined {
  return fullTableNames?.[first] === first ? first : undefined;
}

export function planJob(
  engine: Opener,
  ref: SourceRef,
  request: SparkTask,
  secrets: SecretLookup,
  task: Task,
): Promise<SparkPlan> {
  return engine.withSource(ref, task, async (source) => {
    const { selection: asked = {}, target, convertsTo: location, sql } = request;
    const isNew = location !== undefined && namesNewTable(source.info, asked.table, { ...target, location });
    const standIn = request.anyTable && asked.table === undefined ? firstIfShared(source.info) : undefined;
    const selection = isNew || standIn ? { ...asked, table: standIn } : asked;
    const divider = await loadDivider(source.info.kind);
    if (sql !== undefined) requireReading(sql, source, divider);
    const plan = await planParts(engine, { ref, source, selection, request, divider, secrets, task });
    if (standIn) plan.note.name = undefined;
    if (isNew) {
      plan.note.newTable = asked.table;
      plan.task.target = { ...target, table: asked.table };
    }
    plan.task.origin = (await source.files())[0];
    return plan;
  });
}
