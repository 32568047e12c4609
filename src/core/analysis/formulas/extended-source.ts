// A source with formulas among its series. The connectors know nothing of formulas, and are never given one.
import type { SelectedTable, Source } from '../../connectors/source';
import { withoutFormulas } from '../../model/formulas';
import { formulaMessages as say } from '../../model/messages/formulas';
import type { Selection } from '../../model/selection';
import { closeWithTask, createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { PointSource } from '../../table/point-source';
import { selectedRange } from '../../table/select';
import { openPoints } from '../resample/open-points';
import type { ComputedSeries } from './computed-series';
import { extendCharts } from './extended-charts';
import type { LeaseFormula } from './extended-charts';
import { extendPoints, extendStore, seriesOfPoints } from './extended-series';
import { chartDeviceOfFormula, extendTable, tableOfStore } from './extended-tables';

/** `ticked` are the formulas of the selections that it will be asked for. */
export function extendSource(source: Source, ticked: readonly ComputedSeries[], lease: LeaseFormula): Source {
  const store: Source['store'] = source.store && (async (task) => extendStore(await source.store!(task), ticked));

  async function addColumns(
    stored: SelectedTable,
    shown: ComputedSeries[],
    selection: Selection,
    task: Task,
  ): Promise<SelectedTable> {
    if (shown.length === 0) return stored;
    if (store) return tableOfStore(stored, await store(task), shown, selection, task);
    if (stored.form !== 'rows') return extendTable(stored, shown, selection, task);
    task.notify(createNotice('warning', 'general', say.notAsSaved({ names: shown.map(({ info }) => info.name) })));
    return stored;
  }

  async function select(selection: Selection, task: Task): Promise<SelectedTable> {
    const stored = await source.select(withoutFormulas(selection), task);
    if (!stored.charts) return stored;
    const shown = ticked.filter(({ device }) => stored.form === 'rows' || device.table?.name === stored.name);
    const charts = extendCharts(stored.charts, {
      all: selection.formulas ?? [],
      shown: shown.map((series) => ({ series, device: chartDeviceOfFormula(series, selection, task) })),
      selected: selectedRange(selection, stored.clock),
      lease,
    });
    return { ...(await addColumns(stored, shown, selection, task)), charts };
  }

  const points = async (selection: Selection, everyTable: boolean, task: Task): Promise<PointSource> =>
    extendPoints(await openPoints(source, withoutFormulas(selection), everyTable, task), ticked);

  const series: Source['series'] = async (selection, task) => {
    const opened = await points(selection, true, task);
    closeWithTask(opened, task);
    return seriesOfPoints(opened, source.rows !== undefined, task);
  };

  return {
    ...source,
    get info() {
      return source.info;
    },
    select,
    ...(ticked.length > 0 && (store ? { store } : { points, series })),
  };
}
