import { openInspector } from '../core/connectors/registry';
import { unlessCancelled } from '../core/model/task';
import type { Run } from './run';
import { counted, print } from './terminal';

export async function check({ engine, terminal, source, operands }: Run): Promise<void> {
  const { task } = terminal;
  const report = await engine.withSource({ ...source, locations: operands }, task, async (opened) =>
    unlessCancelled((await openInspector(opened, task)).check(), task),
  );
  terminal.lostData ||= report.damagedFiles + report.damagedPages > 0;
  const read = [
    counted(report.files, 'file'),
    counted(report.chunks, 'chunk'),
    counted(report.pages, 'page'),
    counted(report.points, 'point'),
  ];
  const verdict = terminal.lostData
    ? `Damage found: ${counted(report.damagedFiles, 'file')}, ${counted(report.damagedPages, 'page')}.`
    : 'No damage found.';
  terminal.clearProgress();
  await print(`Checked ${read.join(', ')}. ${verdict}\n`);
}
