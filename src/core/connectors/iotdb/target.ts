// Writes an export to an IoTDB server. The rows are read twice: first to plan the write, and then to send them.
import { stemOf } from '../../storage/locations';
import type { ExportInput } from '../../export/input';
import type { RefusedRows } from '../../export/refused-rows';
import { writeSeries } from '../../export/write-series';
import { TidescopeError } from '../../model/errors';
import type { ExportSummary, TargetRef } from '../../model/export';
import { say } from '../../model/messages/iotdb';
import { withoutRepeats } from '../../model/task';
import type { Task } from '../../model/task';
import { Server } from './client/server';
import { Delivery } from './write/delivery';
import { Planner } from './write/planner';

function chooseModel({ database }: Server, { model }: TargetRef): TargetRef['model'] {
  if (database && model && model !== 'table') throw new TidescopeError('usage', say.databaseMeansTable({ model }));
  if (!database && model === 'table') throw new TidescopeError('usage', say.tableNeedsDatabase());
  return database ? 'table' : model;
}

export async function writeTarget(
  input: ExportInput,
  target: TargetRef,
  outer: Task,
  refused?: RefusedRows,
): Promise<ExportSummary> {
  const task = { ...outer, notify: withoutRepeats((notice) => outer.notify(notice)) };
  const server = await Server.connect(
    target.location,
    { ...target.connection, zone: 'UTC', secrets: input.secrets },
    task,
  );
  const stem = stemOf(input.sourceFiles[0] ?? 'result');
  try {
    const shape = {
      model: chooseModel(server, target),
      table: target.table,
      onRepeat: target.onRepeat,
      canStartOver: false,
      treeOnly: !server.database,
      defaultName: server.database ? stem.replace(/[^\w\u2E80-\u9FFF]+|^(?=\d)/g, '_') : stem,
    };
    const planner = new Planner(server, target, task);
    const survey = await writeSeries(input, { ...shape, open: (tables, clock) => planner.survey(tables, clock) }, task);
    if (target.dryRun) return { ...survey, plan: planner.plan(survey) };
    planner.requireAccepted();
    planner.tellOfWarnings();
    const delivery = new Delivery(server, planner, target.partitions ?? 1, refused, task);
    return await delivery.conclude(writeSeries(input, { ...shape, open: () => delivery.open() }, task));
  } finally {
    server.close();
  }
}
