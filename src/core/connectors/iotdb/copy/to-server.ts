// Copies an original to a server. Every part is planned before any is written. Then each gets its schema, its values
// and last its TTLs.
import type { SeriesInput } from '../../../export/input';
import type { RefusedRows } from '../../../export/refused-rows';
import type { ExportSummary, PlanLine, TargetRef, WritePlan } from '../../../model/export';
import type { Message } from '../../../model/message';
import { copyMessages } from '../../../model/messages/copy';
import { planMessages } from '../../../model/messages/plan';
import type { DeviceRows } from '../../../model/series';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { convertTime } from '../../../model/time';
import { readClock } from '../client/schema';
import type { Server } from '../client/server';
import { PlannedWrite } from '../write/planned-write';
import { TreeCreator } from './create-tree';
import type { Definition, Original, TreeDefinition } from './definition';
import { Shortfalls } from './findings';
import { addUp, sourceOfSeries } from './parts';
import type { Part, TtlPlan } from './parts';
import { TablePart } from './table-part';
import { planTreeTtls } from './tree-ttls';

interface PlannedPart {
  part: Part;
  write: PlannedWrite;
  survey: ExportSummary;
  ttls: TtlPlan;
}

const treePart = (server: Server, original: Original, tree: TreeDefinition, task: Task): Part => ({
  server,
  name: copyMessages.theTree(),
  read: () => original.read(),
  planTtls: (wouldHide) => planTreeTtls(server, tree, original.isLive, wouldHide, task),
  createSchema: (shortfalls) => new TreeCreator(server, tree, shortfalls, task).create(),
});

function listParts(original: Original, server: Server, task: Task): Part[] {
  const { tree, tableDatabases } = original.definition;
  const homeOf = (name: string): Server => (original.isWhole ? server.inTables(name) : server);
  return [
    ...(tree ? [treePart(server.inTree(), original, tree, task)] : []),
    ...(server.isAtLeast(2) ? tableDatabases : []).map((one) => new TablePart(homeOf(one.name), original, one, task)),
  ];
}

/** Passes the rows on, and notes the first time of each device of the tree and of each table. */
function notingFirstTimes(input: SeriesInput, firstTimes: Map<string, bigint>): SeriesInput {
  async function* rows(): AsyncGenerator<DeviceRows> {
    for await (const piece of input.rows) {
      const [key, time] = [piece.schema?.name ?? piece.device.path, piece.times.at(0)];
      if (time !== undefined && time <= (firstTimes.get(key) ?? time)) firstTimes.set(key, time);
      yield piece;
    }
  }
  return { ...input, rows: rows() };
}

async function planPart(part: Part, { timeUnit }: Definition, target: TargetRef, task: Task): Promise<PlannedPart> {
  const { server, declared } = part;
  const write = new PlannedWrite(server, target, { declared }, task);
  const firstTimes = new Map<string, bigint>();
  const survey = await write.survey(sourceOfSeries(async () => notingFirstTimes(await part.read(), firstTimes)));
  const nowMs = convertTime((await readClock(server, task))(), server.traits.unit, 'ms');
  const ttls = await part.planTtls(
    (key, ttlMs) => firstTimes.has(key) && convertTime(firstTimes.get(key)!, timeUnit, 'ms') < nowMs - BigInt(ttlMs),
  );
  return { part, write, survey, ttls };
}

function describeContents({ tree, tableDatabases }: Definition): Message {
  return copyMessages.contents({
    databases: (tree?.databases.length ?? 0) + tableDatabases.length,
    series: tree?.devices.reduce((sum, { series }) => sum + series.length, 0) ?? 0,
    tables: tableDatabases.reduce((sum, { tables }) => sum + tables.length, 0),
  });
}

/** The parts' plans as one, with one total. */
function joinPlans(planned: PlannedPart[], definition: Definition, warnings: Message[], server: Server): WritePlan {
  const plans = planned.map(({ write, survey }) => write.planner.plan(survey));
  const verdict = (['refused', 'partly'] as const).find((bad) => plans.some((plan) => plan.verdict === bad));
  const { points = 0, series = 0 } = addUp(planned.map(({ survey }) => survey));
  const opening =
    verdict === 'refused'
      ? []
      : [planMessages.total({ points, series, server: server.label }), describeContents(definition)];
  const findings = plans.flatMap(({ lines }) => lines).filter(({ data }) => data.key !== 'plan.total');
  const lines: PlanLine[] = [
    ...opening.map((data) => ({ level: 'info', data }) as const),
    ...findings.filter(({ level }) => level === 'error'),
    ...warnings.map((data) => ({ level: 'warning', data }) as const),
    ...findings.filter(({ level }) => level !== 'error'),
  ];
  return { verdict: verdict ?? 'accepted', lines: [...new Map(lines.map((line) => [line.data.text, line])).values()] };
}

export async function copyToServer(
  original: Original,
  server: Server,
  target: TargetRef,
  refused: RefusedRows | undefined,
  task: Task,
): Promise<ExportSummary> {
  const { definition } = original;
  const warn = (message: Message): void => task.notify(createNotice('warning', 'general', message));
  const planned: PlannedPart[] = [];
  for (const part of listParts(original, server, task)) planned.push(await planPart(part, definition, target, task));
  const names = server.isAtLeast(2) ? [] : definition.tableDatabases.map(({ name }) => name);
  const losses = names.length
    ? [copyMessages.noTableModel({ server: server.label, version: server.traits.version, names })]
    : [];
  if (target.dryRun) {
    const warnings = [...losses, ...planned.flatMap(({ ttls }) => ttls.warnings)];
    return { ...addUp(planned.map(({ survey }) => survey)), plan: joinPlans(planned, definition, warnings, server) };
  }
  for (const { write } of planned) write.planner.requireAccepted();
  for (const loss of losses) task.notify(createNotice('loss', 'table', loss));
  const shortfalls = new Shortfalls();
  const summaries: ExportSummary[] = [];
  try {
    for (const { part, write, ttls } of planned) {
      await part.createSchema(shortfalls);
      summaries.push(
        await write.deliver(
          sourceOfSeries(() => part.read()),
          refused,
        ),
      );
      await ttls.apply(shortfalls);
      ttls.warnings.forEach(warn);
    }
  } catch (error) {
    const [done, rest] = [planned.slice(0, summaries.length), planned.slice(summaries.length)];
    const namesOf = (some: PlannedPart[]): (Message | string)[] => some.map(({ part }) => part.name);
    if (done.length && rest.length) warn(copyMessages.endedEarly({ done: namesOf(done), rest: namesOf(rest) }));
    throw error;
  } finally {
    const message = shortfalls.message(server);
    if (message) warn(message);
  }
  return addUp(summaries);
}
