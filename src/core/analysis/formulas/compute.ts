// Computes a formula from the series of a source. No value depends on the range that is looked at.
import type { Source } from '../../connectors/source';
import { isRising } from '../../kernels/decode';
import { takeRows } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import { EXPRESSION_WORDS, formulaId, idsNamedBy, pathOfId } from '../../model/formulas';
import { formulaMessages as say } from '../../model/messages/formulas';
import { quoteLevel } from '../../model/paths';
import { ROOT_ID, seriesId } from '../../model/picks';
import type { Formula, Selection } from '../../model/selection';
import type { Catalog, DeviceBatch, DeviceInfo } from '../../model/series';
import { closeWithTask, createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import { ALL_TIME, MIN_TIME } from '../../model/time';
import type { TimeRange } from '../../model/time';
import { halvesOf } from '../../model/vector';
import { rowsWhere } from '../../model/vector-ops';
import type { PointSource } from '../../table/point-source';
import { pointsOfSeries } from '../../table/rows/device-points';
import { deviceId } from '../../table/select';
import type { SelectedDevice } from '../../table/select';
import { openPoints } from '../resample/open-points';
import { ComputedSeries } from './computed-series';
import type { Home } from './computed-series';
import { evaluate } from './evaluate';
import { mentionsIn, readExpression } from './expression';
import type { Operand, Points } from './last-known';
import { formulasUsedBy } from './references';

export interface FormulaJob {
  source: Source;
  formula: Formula;
  /** The formulas that it may use, itself among them. */
  all: readonly Formula[];
  /** All time, unless the formula `needsNoHistory`. Points before it may then come out, and are not to be used. */
  range: TimeRange;
  /** Reads no points, which finds every fault but those that only a value can cause. */
  isTrial: boolean;
  /** Another formula's points, which must stay open for as long as the task lasts. */
  other(formula: Formula): Promise<ComputedSeries>;
}

const onlyTicking = ({ table }: Formula, ids: Iterable<string>): Selection => ({
  table,
  picks: [{ id: ROOT_ID, on: false }, ...[...ids].map((id) => ({ id, on: true }))],
});

/** Has at least the selected series. No point is read for it. */
async function catalogOf(source: Source, selection: Selection, task: Task): Promise<Catalog> {
  if (source.store) return (await source.store(task)).catalog;
  if (source.points) return (await source.points(selection, false, task)).catalog;
  if (source.series) return (await source.series(selection, task)).catalog!;
  throw new TidescopeError('unsupported', say.needsSeries());
}

/** The series with these ids, each as a selection of its device. */
function findSeries({ devices }: Catalog, ids: ReadonlySet<string>): Map<string, SelectedDevice> {
  const found = new Map<string, SelectedDevice>();
  devices.forEach((info, index) => {
    const parent = deviceId(info);
    info.series.forEach(({ name }, at) => {
      if (ids.has(seriesId(parent, name)))
        found.set(seriesId(parent, name), { index, info, series: [at], everyRow: false });
    });
  });
  return found;
}

function requireFreeName({ formula, all }: FormulaJob, info: DeviceInfo, { schema }: Home): void {
  const { name } = formula;
  if (quoteLevel(name) !== name || /^\d/.test(name) || EXPRESSION_WORDS.includes(name.toLowerCase()))
    throw new TidescopeError('usage', say.badName({ name }));
  const isFirst = all.find((other) => formulaId(other) === formulaId(formula)) === formula;
  if (!isFirst || info.series.some((series) => series.name === name))
    throw new TidescopeError('usage', say.nameTaken({ owner: info.path, name }));
  if (schema?.columns.some((column) => column.name.toLowerCase() === name.toLowerCase()))
    throw new TidescopeError('usage', say.nameTaken({ owner: schema.name, name }));
}

function findHome(job: FormulaJob, { tables, devices }: Catalog): Home {
  const { device, table } = job.formula;
  const info = devices.find((each) => each.table?.name === table && deviceId(each) === device);
  if (!info) throw new TidescopeError('not-found', say.noDevice({ device: pathOfId(device, table) }));
  const identity = { path: info.path, aligned: info.aligned, table: info.table };
  const home = { device: identity, schema: tables.find(({ name }) => name === table) };
  requireFreeName(job, info, home);
  return home;
}

/** All the points of one time must be in the batch. */
function lastOfEachTime(points: DeviceBatch): DeviceBatch {
  const { times } = points;
  if (isRising(halvesOf(times))) return points;
  return takeRows(points, rowsWhere(Uint8Array.from(times, (time, row) => Number(time !== times[row + 1]))));
}

/** The points within the job's range, after the last one before it. */
async function* storedPoints(
  source: PointSource,
  device: SelectedDevice,
  { formula, range }: FormulaJob,
  task: Task,
): Points {
  const earlier = { from: MIN_TIME, to: range.from - 1n };
  const before = range.from > MIN_TIME && (await source.lastPoint!(device, device.series[0], earlier, task));
  if (before) yield before;
  let hasRepeats = false;
  for await (const rows of source.points(device, range, task)) {
    const present = pointsOfSeries(rows, 0);
    if (present.times.length === 0) continue;
    const points = lastOfEachTime(present);
    if (points !== present && !hasRepeats) {
      const series = `${device.info.path}.${device.info.series[device.series[0]].name}`;
      task.notify(createNotice('warning', 'duplicates', say.repeats({ series, name: formula.name })));
      hasRepeats = true;
    }
    yield points;
  }
}

async function* noPoints(): Points {}

/** An operand with the number of its points, which is 0 where that is not known. */
type CountedOperand = Operand & { count: number };

async function openStored(
  job: FormulaJob,
  listed: Map<string, SelectedDevice>,
  task: Task,
): Promise<Map<string, CountedOperand>> {
  const { source, formula, isTrial } = job;
  const readsPoints = !isTrial && listed.size > 0;
  const opened = readsPoints ? await openPoints(source, onlyTicking(formula, listed.keys()), false, task) : undefined;
  if (opened) closeWithTask(opened, task);
  const operands = new Map<string, CountedOperand>();
  for (const [id, device] of opened ? findSeries(opened.catalog, new Set(listed.keys())) : listed) {
    const { type, count } = device.info.series[device.series[0]];
    operands.set(id, { type, count, read: (own) => (opened ? storedPoints(opened, device, job, own) : noPoints()) });
  }
  return operands;
}

/** The series or the other formula that each name stands for, if there is one. */
async function findOperands(
  job: FormulaJob,
  names: string[],
  catalog: Catalog,
  task: Task,
): Promise<Map<string, CountedOperand>> {
  const { formula, all } = job;
  const stored = await openStored(
    job,
    findSeries(catalog, new Set(names.flatMap((name) => idsNamedBy(name, formula)))),
    task,
  );
  const operands = new Map<string, CountedOperand>();
  for (const name of names) {
    const ids = idsNamedBy(name, formula);
    const series = ids.map((id) => stored.get(id)).find(Boolean);
    const other = all.find((each) => ids.includes(formulaId(each)));
    if (series) operands.set(name, series);
    else if (other) {
      const computed = await job.other(other);
      operands.set(name, { ...computed.info, read: (own) => computed.points([ALL_TIME], own) });
    }
  }
  return operands;
}

/** Cancel the task afterwards, which frees what was opened on the way. */
export async function computeFormula(job: FormulaJob, task: Task): Promise<ComputedSeries> {
  const { source, formula, all } = job;
  const expression = readExpression(formula.expression);
  const names = [...new Set(mentionsIn(expression).map(({ name }) => name))];
  const ids = [...names.flatMap((name) => idsNamedBy(name, formula)), formula.device];
  const catalog = await catalogOf(source, onlyTicking(formula, ids), task);
  const home = findHome(job, catalog);
  if (formulasUsedBy(formula, all).includes(formula))
    throw new TidescopeError('usage', say.circular({ name: formula.name }));
  const operands = await findOperands(job, names, catalog, task);
  const scope = { operands, device: home.device.path, clock: source.info.clock };
  const { type, points } = await evaluate(expression, scope, { ...task, progress() {} });
  const estimate = Math.max(...[...operands.values()].map(({ count }) => count));
  const report = (done: number): void =>
    task.progress({ unit: 'rows', done, total: done <= estimate ? estimate : undefined });
  return ComputedSeries.of(home, { name: formula.name, type }, points, report, task);
}
