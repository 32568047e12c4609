// The steps that the module in resources/spark runs on a cluster. See core/spark/contract.ts.
import { exportView } from '../core/engine/export-view';
import { general } from '../core/model/messages/general';
import { stemOf } from '../core/storage/locations';
import { SPARK_CONTRACT } from '../core/spark/contract';
import type { PartSummary, SparkPlan, SparkTask } from '../core/spark/contract';
import { planJob } from '../core/spark/plan';
import { narrowToTask, withRows } from '../core/spark/rows';
import { sparkTaskSchema } from '../core/spark/task-schema';
import { abortWrite, beginWrite, commitWrite, regroupParts, whileOpen } from '../core/spark/commit';
import { parseAddress } from '../core/model/address';
import { toErrorRecord } from '../core/model/errors';
import type { TargetRef } from '../core/model/export';
import { targetServerAt } from '../core/model/kinds';
import { assertValid } from '../core/model/schema';
import type { SourceRef } from '../core/model/selection';
import { scanAll } from '../core/model/table';
import type { Table } from '../core/model/table';
import { withoutRepeats } from '../core/model/task';
import type { Notice, Task } from '../core/model/task';
import { commandError } from '../commands/errors';
import type { SPARK_STEPS } from '../commands/option';
import type { Run } from './run';
import { sparkOptions } from './spark-options';
import { ClosedOutput, print } from './terminal';

/** How long a step that has lost its Spark task may take to remove its drafts. */
const ORPHAN_MS = 5000;

interface Step extends Pick<Run, 'engine' | 'operands' | 'secrets'> {
  job: SparkTask;
  task: Task;
  notices: Notice[];
}

const refOf = ({ job }: Step, locations: string[]): SourceRef => ({
  ...job.source,
  locations: job.part?.files ?? locations,
});
const targetOf = ({ job, operands }: Step): TargetRef => ({ ...job.target, location: operands.at(-1)! });

async function plan(step: Step): Promise<SparkPlan> {
  const planned = await planJob(step.engine, refOf(step, step.operands), step.job, step.secrets, step.task);
  planned.note.notices.push(...step.notices);
  return planned;
}

async function read(step: Step): Promise<undefined> {
  const { engine, job, task } = step;
  const { arrowBytes } = await import('../core/formats/arrow/writer');
  await withRows(engine, refOf(step, step.operands), job, task, async (whole) => {
    const table = narrowToTask(whole, job);
    const batches = scanAll(table, task, !job.needs?.unordered);
    for await (const bytes of arrowBytes(table.fields, table.clock, batches, 'stream')) await print(bytes);
  });
}

async function begin(step: Step): Promise<object> {
  const { engine, job, task } = step;
  const target = targetOf(step);
  const { location, connection, model, table } = target;
  const unfold = job.selection?.unfold ?? [];
  if (!targetServerAt(location)) {
    const asTable = model === 'table' || (model === undefined && table !== undefined);
    return { staging: await beginWrite(target, job, task), stem: stemOf(location), unfold, asTable };
  }
  // An integer time of unknown unit is taken to be in the server's.
  const { clock } = await engine.handle('open', { source: { locations: [location], connection } }, task);
  return { stem: 'result', unit: clock.unit, unfold, asTable: /[^/]/.test(parseAddress(location)!.path) };
}

function write(step: Step): Promise<PartSummary> {
  const { engine, job, secrets, task } = step;
  // A task writes one file. The number of files is settled when they are committed.
  const target = { ...targetOf(step), ...(job.staging && { partitions: undefined }) };
  const view = { source: refOf(step, step.operands.slice(0, -1)), selection: job.selection ?? {} };
  return engine.withSource(view.source, task, async (opened) => {
    const source = { ...opened, files: async () => (job.origin ? [job.origin] : opened.files()) };
    const table = async (): Promise<Table> => narrowToTask(await opened.select(view.selection, task), job);
    const summary = await exportView({ view, source, joined: [], table, secrets }, target, task);
    return { ...summary, notices: step.notices.filter(({ kind }) => kind !== 'deletions') };
  });
}

async function commit(step: Step): Promise<object> {
  const { engine, job, task } = step;
  const target = targetOf(step);
  const parts = await regroupParts(target, job, (from, location) => {
    const source = { locations: [from], connection: target.connection, timeUnit: job.source?.timeUnit };
    // The tasks have already named the table.
    const regrouped = { ...target, location, table: undefined };
    return engine.handle('export', { view: { source, selection: {} }, target: regrouped }, task);
  });
  await commitWrite(target, { ...job, parts }, task);
  return {};
}

const STEPS: Record<(typeof SPARK_STEPS)[number], (step: Step) => Promise<object | undefined>> = {
  options: async () => sparkOptions(),
  plan,
  read,
  begin,
  write: (step) => whileOpen(targetOf(step), step.job, () => write(step)),
  commit,
  abort: (step) => abortWrite(targetOf(step), step.job).then(() => ({})),
};

/** Standard input stays open for as long as the Spark task lives, so its end means that the task is gone. */
function receiveTask(onOrphaned: () => void): Promise<{ contract?: unknown } | null> {
  const pieces: Buffer[] = [];
  return new Promise((resolve, reject) => {
    process.stdin.on('data', (bytes: Buffer) => {
      pieces.push(bytes);
      if (bytes.includes('\n'))
        Promise.resolve(Buffer.concat(pieces).toString())
          .then(JSON.parse)
          .then(resolve, () => resolve({}));
    });
    process.stdin.on('end', () => {
      reject(commandError('usage', '--spark-step is for the Spark module, which sends it a task.'));
      onOrphaned();
    });
  });
}

/** Flags add to what the task says. Those of a write describe the target, so --table is then a new table's name. */
function addFlags(job: SparkTask, { command, source, selection, target, sql }: Run): SparkTask {
  const { table, partitions, ...others } = selection;
  const isWrite = command === 'convert';
  return {
    ...job,
    source: { ...job.source, ...source },
    selection: { ...job.selection, ...(isWrite ? others : selection) },
    target: {
      ...job.target,
      ...target,
      ...(isWrite && table && { table }),
      partitions: isWrite ? partitions : undefined,
    },
    sql: sql ?? job.sql,
  };
}

export async function sparkStep(run: Run): Promise<void> {
  const { engine, operands, secrets, terminal } = run;
  const orphaned = new AbortController();
  const notices: Notice[] = [];
  const notify = withoutRepeats((notice) => {
    notices.push(notice);
    if (notice.level !== 'loss') return;
    terminal.lostData = true;
    terminal.say(`loss: ${notice.message}`);
  });
  const task = { signal: AbortSignal.any([terminal.task.signal, orphaned.signal]), notify, progress() {} };
  try {
    const job = await receiveTask(() => {
      orphaned.abort();
      setTimeout(() => process.exit(1), ORPHAN_MS).unref();
    });
    if (job?.contract !== SPARK_CONTRACT)
      throw commandError(
        'unsupported',
        'The Spark module and the tidescope command are of different releases; install the same on every node.',
      );
    assertValid(sparkTaskSchema, job, general.verbatim({ text: "The Spark module's task" }));
    const answer = await STEPS[run.sparkStep!]({ engine, operands, secrets, job: addFlags(job, run), task, notices });
    if (answer) await print(JSON.stringify(answer));
  } catch (error) {
    if (!(error instanceof ClosedOutput)) terminal.say(`code: ${toErrorRecord(error).code}`);
    throw error;
  } finally {
    process.stdin.destroy();
  }
}
