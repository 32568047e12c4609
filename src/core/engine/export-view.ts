// Offers a view to an export in each of the ways that it can be read.
import type { ExportSummary, TargetRef } from '../model/export';
import { usesFormulas } from '../model/formulas';
import type { SecretLookup } from '../model/secrets';
import type { Selection, SourceRef, View } from '../model/selection';
import type { DeviceRows } from '../model/series';
import type { Table } from '../model/table';
import type { Task } from '../model/task';
import { RowCounter } from '../export/count-rows';
import type { ExportInput, Origin, SeriesInput } from '../export/input';
import { runExport } from '../export/run-export';
import { seriesRows } from '../export/series-rows';
import type { Source } from '../connectors/source';
import { isPlain } from './keys';
import { resampledSeriesOf } from './resampling';

export interface OpenView {
  view: View;
  source: Source;
  /** The other sources that its SQL may read. */
  joined: Source[];
  table(): Promise<Table>;
  /** Absent on a cluster, whose tasks write values alone. */
  borrow?(ref: SourceRef): Promise<Source>;
  confirmSource?(): Promise<void>;
  secrets: SecretLookup;
}

export async function exportView(
  { view, source, joined, table, borrow, confirmSource, secrets }: OpenView,
  target: TargetRef,
  task: Task,
): Promise<ExportSummary> {
  const { selection } = view;
  // A target that takes over the files or the schema of its source would miss the formulas.
  const isAsStored = isPlain(view) && !usesFormulas(selection);
  const isWhole =
    isAsStored && !selection.patterns?.length && !selection.picks?.length && !selection.from && !selection.to;
  const seriesOf = async (from: Source, chosen: Selection): Promise<SeriesInput> =>
    from.series?.(chosen, task) ?? seriesRows(await from.store!(task), chosen, from.info.clock, task);
  const readSeries: Origin['readSeries'] = async (ref, chosen) => seriesOf(await borrow!(ref), chosen);
  const hasSeries = isPlain(view) && (source.store !== undefined || source.series !== undefined);
  const openSeries = hasSeries ? () => seriesOf(source, selection) : resampledSeriesOf(view, source, task);
  // An export may read its input several times, and writes what it read last.
  let lastCounter: RowCounter | undefined;
  const countedSeries = async (): Promise<SeriesInput> => {
    const series = await openSeries!();
    const counter = new RowCounter(selection, series);
    async function* rows(): AsyncGenerator<DeviceRows> {
      lastCounter = counter;
      for await (const piece of series.rows) {
        counter.add(piece);
        yield piece;
      }
    }
    return { ...series, rows: rows() };
  };
  const input: ExportInput = {
    table,
    series: openSeries && countedSeries,
    origin: hasSeries && isAsStored && borrow ? { ref: view.source, selection, readSeries } : undefined,
    wholeRows: isWhole ? source.rows?.whole : undefined,
    sourceFiles: (await Promise.all([source, ...joined].map((each) => each.files()))).flat(),
    sourceConnection: view.source.connection ?? {},
    device: view.source.device,
    unfold: selection.unfold,
    confirmSource,
    secrets,
  };
  const summary = await runExport(input, target, task);
  return lastCounter ? { ...summary, rows: lastCounter.total() } : summary;
}
