import { openInspector } from '../core/connectors/registry';
import { unlessCancelled } from '../core/model/task';
import type { Run } from './run';
import { countText, print } from './terminal';

export async function check({ engine, terminal, source, operands }: Run): Promise<void> {
  const { task } = terminal;
  const ref = { ...source, locations: operands };
  const report = await engine.withSource(ref, task, async (opened) =>
    unlessCancelled((await openInspector(opened, task)).check(), task),
  );
  terminal.lostData ||= report.damagedFiles + report.damagedPages > 0;
  if (terminal.lostData) await engine.requireUntouched(ref);
  const read = [
    countText(report.files, 'file'),
    countText(report.chunks, 'chunk'),
    countText(report.pages, 'page'),
    countText(report.points, 'point'),
  ];
  const verdict = terminal.lostData
    ? `Damage found: ${countText(report.damagedFiles, 'file')}, ${countText(report.damagedPages, 'page')}.`
    : 'No damage found.';
  terminal.clearProgress();
  await print(`Checked ${read.join(', ')}. ${verdict}\n`);
}
