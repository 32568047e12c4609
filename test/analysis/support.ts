import { Engine } from '../../src/core/engine/engine';
import { createTask } from '../../src/core/model/task';
import { viewOf } from '../support/engine';

/** The report of a comparison, with `rows` as the command line prints them and the notices. */
export async function diff(a, b, { selection = {}, ...options } = {}) {
  const engine = new Engine({ secrets: async () => undefined });
  const notices = [];
  const [view, other] = [a, b].map((location) => viewOf(location, selection, undefined, { seeksTime: true }));
  const task = createTask({ notify: ({ message }) => notices.push(message) });
  const report = await engine.handle('diff', { view, other, ...options }, task).finally(() => engine.close());
  const rows = report.differences.map((each) => [
    each.name,
    each.onlyInA,
    each.onlyInB,
    each.different,
    each.examples[0] && Number(each.examples[0].time),
  ]);
  return { ...report, rows, notices: notices.join('\n') };
}
