// Reads the target of an export back, and compares it with the view that was exported.
import { randomInt } from 'node:crypto';
import { compareRows } from '../analysis/diff/compare-rows';
import { compareSets } from '../analysis/diff/compare-sets';
import { treePathOf } from '../analysis/diff/match-names';
import { emptySet } from '../analysis/series-set';
import type { SeriesSet } from '../analysis/series-set';
import { requireRows } from '../connectors/source';
import type { Source } from '../connectors/source';
import type { SeriesDifference, Verification } from '../model/diff';
import { isCancellation, TidescopeError, toMessage } from '../model/errors';
import type { TargetRef } from '../model/export';
import { targetKindAt, targetServerAt } from '../model/kinds';
import { diffMessages as say } from '../model/messages/diff';
import { splitPath } from '../model/paths';
import type { Selection, SourceRef, View } from '../model/selection';
import type { Task } from '../model/task';
import type { Clock } from '../model/time';
import { isText } from '../model/types';
import { findTable } from '../table/select';
import { boundsIn } from './diff-request';
import type { Context } from './context';
import { hasGuessedTypes, openSeriesSet } from './series-sets';

/** A server is asked for up to this many devices by name, and otherwise for the databases that hold them. */
const NAMED_DEVICES = 200;

/** The revision keeps an earlier opening of the same place from being used. */
const refOf = ({ location, connection }: TargetRef, { unit, zone }: Clock): SourceRef => ({
  locations: [location],
  connection,
  timeUnit: targetServerAt(location) ? undefined : unit,
  timeZone: zone,
  revision: randomInt(2 ** 47),
});

async function verifyRows(view: View, target: TargetRef, context: Context, task: Task): Promise<Verification> {
  const { sources, views, scope } = context;
  const written = await views.tableOf(view, scope, task);
  let ref = refOf(target, written.clock);
  const plain = await sources.borrow(ref, scope, task);
  const isGuessed = hasGuessedTypes(plain);
  const columns = new Set(
    requireRows(plain)
      .firstRows()
      .fields.map(({ name }) => name),
  );
  const texts = written.fields.filter(({ name, type }) => isGuessed && isText(type) && columns.has(name));
  if (texts.length > 0)
    ref = { ...ref, flat: { types: Object.fromEntries(texts.map(({ name }) => [name, 'STRING'])) } };
  const read = await (await sources.borrow(ref, scope, task)).select({ form: 'rows' }, task);
  return { by: 'rows', ...(await compareRows(written, read, isGuessed, task)) };
}

/** The part of a server in which the written series lie. */
function selectOnServer({ devices, range, clock }: SeriesSet, target: TargetRef, { info }: Source): Selection {
  const bounds = boundsIn(info.clock.unit, range!, clock.unit);
  if (info.models.includes('table')) {
    const names = new Set(devices.map(({ schema }) => target.table ?? schema?.name));
    const [name] = names;
    return { ...bounds, table: names.size === 1 && name !== undefined ? findTable(info.tables, name) : undefined };
  }
  const paths = devices
    .map((device) => splitPath(treePathOf(device)))
    .map((levels) => (levels[0] === 'root' ? levels : ['root', ...levels]));
  const patterns = paths.map((levels) =>
    (paths.length > NAMED_DEVICES ? [...levels.slice(0, 2), '**'] : [...levels, '*']).join('.'),
  );
  return { ...bounds, patterns: [...new Set(patterns)] };
}

async function verifySeries(view: View, target: TargetRef, context: Context, task: Task): Promise<Verification> {
  const written = await openSeriesSet(view, context, task);
  const ref = refOf(target, written.clock);
  const source = await context.sources.borrow(ref, context.scope, task);
  const { remote, clock } = source.info;
  const read =
    remote && !written.range
      ? emptySet(clock)
      : await openSeriesSet(
          { source: ref, selection: remote ? selectOnServer(written, target, source) : {} },
          context,
          task,
        );
  const a = { set: written, isFlat: true, hasGuessedTypes: false };
  const b = { set: read, isFlat: false, hasGuessedTypes: false, mayHaveOthers: remote };
  const report = await compareSets({ a, b, tolerance: 0 }, task);
  // A server may have held other points before.
  const isWrong = ({ onlyInA, onlyInB, different }: SeriesDifference): boolean =>
    onlyInA + different + (remote ? 0 : onlyInB) > 0;
  return { by: 'series', ...report, differences: report.differences.filter(isWrong) };
}

export async function verifyExport(view: View, target: TargetRef, context: Context, task: Task): Promise<Verification> {
  const { location } = target;
  const { storesSeries } = targetKindAt(location);
  // What the source has to say was said by the export. How the target is read is no news, unless data is lost.
  const quiet: Task = { ...task, notify: (notice) => notice.level === 'loss' && task.notify(notice) };
  try {
    return await (storesSeries ? verifySeries : verifyRows)(view, target, context, quiet);
  } catch (error) {
    if (isCancellation(error) || !(error instanceof TidescopeError)) throw error;
    const code = error.code === 'usage' ? 'corrupt' : error.code;
    throw new TidescopeError(code, say.notReadBack({ location, cause: toMessage(error) }), { cause: error });
  }
}
