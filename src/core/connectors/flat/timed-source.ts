// Flat files with a time column, as a source. Each request reads as much of them as its answer depends on.
import type { WholeRows } from '../../export/input';
import { rowMessages } from '../../model/messages/rows';
import type { Selection } from '../../model/selection';
import { StartOver } from '../../model/series-sink';
import { tableOfBatches } from '../../model/table';
import type { Table } from '../../model/table';
import { createNotice, doneOnce } from '../../model/task';
import type { Task } from '../../model/task';
import { Census, takeCensus } from '../../table/rows/census';
import { withoutPadding } from '../../table/rows/saved-rows';
import { RowForms } from '../row-forms';
import type { SelectedTable, Source } from '../source';
import { guessSelection } from './guess';
import { requireOneUnit } from './open-parts';
import type { OpenParts } from './open-parts';
import type { FlatPart } from './part';
import { uniteParts } from './unite';

export interface TimedSource extends Pick<Source, 'children' | 'select' | 'series' | 'rows' | 'heldBytes' | 'close'> {
  /** Set once every value has been counted. */
  counted(): RowForms | undefined;
}

/** Whether the form's columns or rows depend on which series have values, and not only on which devices there are. */
function needsCounts(part: FlatPart, { form, patterns, picks, unfold, allColumns }: Selection): boolean {
  if (patterns?.length || picks?.length) return true;
  const name = part.tableName;
  const isWideFile = name === undefined && part.shape.device === undefined;
  if (form === 'rows' || isWideFile) return false;
  const isNarrow = form === undefined ? name !== undefined || Boolean(unfold?.length) : form === 'narrow';
  const hasEmptyColumn = part.columns().sample.vectors.some(({ valid }) => valid?.includes(1) === false);
  return !isNarrow || Boolean(allColumns) || (name === undefined && hasEmptyColumn);
}

async function censusOfParts(parts: readonly FlatPart[], task: Task): Promise<Census> {
  for (const part of parts) if (!part.isSettled) await part.takeCensus(false, task);
  const { rows, grouper } = uniteParts(parts, requireOneUnit(parts).clock);
  return takeCensus(new Census(rows, grouper, true), task);
}

function wholeRowsOf(part: FlatPart, outline: (task: Task) => Promise<RowForms>): WholeRows {
  const table = (): Table => {
    const { isSettled } = part;
    const rows = part.rows();
    return {
      name: rows.name,
      fields: rows.fields,
      clock: rows.clock,
      rowEstimate: rows.rowEstimate,
      async *scan({ columns }, task) {
        try {
          for await (const batch of rows.read({ columns }, task)) yield withoutPadding(batch);
        } catch (error) {
          if (error instanceof StartOver && !isSettled) await outline(task);
          throw error;
        }
        part.tellOfDevices();
      },
    };
  };
  return {
    table,
    settle: async (task) => ({ mayRepeat: (await outline(task)).census.mayRepeat }),
    get isSettled() {
      return part.isSettled;
    },
  };
}

/** `sourceTask` lasts as long as the source, and hears its notices. `known` is given if the rows have been counted. */
export function timedSource({ parts, first }: OpenParts, sourceTask: Task, known?: RowForms): TimedSource {
  const only = parts.length === 1 ? first : undefined;
  const made: RowForms[] = known ? [known] : [];
  const formsOf = (census: Census): RowForms => {
    if (census.timelessRows)
      sourceTask.notify(createNotice('info', 'general', rowMessages.rowsWithoutTime({ n: census.timelessRows })));
    made.push(new RowForms(census));
    return made.at(-1)!;
  };
  const counted = (): RowForms | undefined => made.find(({ census }) => census.countsValues);
  // Where reading a column costs nothing more, the values are counted in the first pass.
  const outline = doneOnce(
    async (task) =>
      known ?? formsOf(only ? await only.takeCensus(!only.reader.isColumnar, task) : await censusOfParts(parts, task)),
  );
  const count = doneOnce(async (task) => {
    await outline(task);
    return counted() ?? formsOf(await first.takeCensus(true, task));
  });

  async function select(selection: Selection, task: Task): Promise<SelectedTable> {
    const outlined = await outline(task);
    const forms = counted() ?? (needsCounts(first, selection) ? await count(task) : outlined);
    const partitions: SelectedTable['partitions'] = async (shares, own) =>
      (await count(own)).select(selection, own).partitions!(shares, own);
    return { ...forms.select(selection, task), partitions };
  }

  function firstRows(): SelectedTable {
    const { fields, clock, sample, name } = first.rows();
    const own = fields.map((field) => ({ ...field, series: undefined }));
    return { ...tableOfBatches({ name, fields: own, clock }, [sample]), form: 'rows', isUnordered: true };
  }

  return {
    counted,
    select,
    children: async (request, task) => (await count(task)).tree().children(request, task),
    series: async (selection, task, options) => (await count(task)).series(selection, task, options),
    rows: {
      settle: async (task) => void (await outline(task)),
      readThrough: async (task) => void (await count(task)),
      firstRows,
      guess: (selection, task) => (only && !only.isSettled ? guessSelection(only, selection, task) : undefined),
      listSeries: async (selection, task) => (await count(task)).listSeries(selection, task),
      whole: only && wholeRowsOf(only, outline),
    },
    heldBytes: () => made.reduce((sum, forms) => sum + forms.heldBytes, 0),
    async close() {
      for (const forms of made) await forms.close();
    },
  };
}
