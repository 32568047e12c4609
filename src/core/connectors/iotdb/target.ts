// Writes an export to an IoTDB server: as a copy with its schema where the source has one, and otherwise as values.
import type { ExportInput } from '../../export/input';
import type { RefusedRows } from '../../export/refused-rows';
import type { ExportSummary, TargetRef } from '../../model/export';
import { withoutRepeats } from '../../model/task';
import type { Task } from '../../model/task';
import { stemOf } from '../../storage/locations';
import { Server } from './client/server';
import { findOriginal } from './copy/find-original';
import { copyToServer } from './copy/to-server';
import { PlannedWrite } from './write/planned-write';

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
  try {
    const original = await findOriginal(input, target, task);
    if (original) return await copyToServer(original, server, target, refused, task).finally(() => original.close());
    const write = new PlannedWrite(server, target, { stem: stemOf(input.sourceFiles[0] ?? 'result') }, task);
    const survey = await write.survey(input);
    if (target.dryRun) return { ...survey, plan: write.planner.plan(survey) };
    write.planner.requireAccepted();
    return await write.deliver(input, refused);
  } finally {
    server.close();
  }
}
