// A flat file without a time column. Its rows can only be shown as they stand, and queried.
import { TidescopeError } from '../../model/errors';
import { rowMessages } from '../../model/messages/rows';
import type { Selection } from '../../model/selection';
import { tableOfBatches } from '../../model/table';
import type { Task } from '../../model/task';
import { withoutPadding } from '../../table/rows/saved-rows';
import type { SelectedTable, Source } from '../source';
import type { FlatPart } from './part';

export function plainSource(part: FlatPart, title: string): Pick<Source, 'children' | 'select' | 'rows'> {
  const { reader } = part;
  const tableOf = (form: Selection['form']): SelectedTable => {
    const { fields, native, batches } = part.columns();
    return {
      fields: fields.map((field) => ({ ...field, role: undefined })),
      form: form === 'rows' ? form : undefined,
      clock: part.clock,
      rowEstimate: reader.rowEstimate,
      native,
      async *scan({ columns, predicate }, task) {
        for await (const batch of batches({ columns, predicate }, task))
          yield form === 'rows' ? batch : withoutPadding(batch);
      },
    };
  };
  const readThrough = async (task: Task): Promise<void> => reader.settle?.(task);
  const selectsSeries = ({ from, to, patterns, unfold, form }: Selection): boolean =>
    Boolean(from || to || patterns?.length || unfold?.length || form === 'narrow');
  return {
    children: async () => ({ items: [], more: false }),
    async select(selection, task) {
      if (selectsSeries(selection)) throw new TidescopeError('usage', rowMessages.noTimeColumn({ title }));
      await readThrough(task);
      return tableOf(selection.form);
    },
    rows: {
      settle: readThrough,
      readThrough,
      firstRows: () => tableOfBatches(tableOf('rows'), [part.columns().sample]),
      guess(selection) {
        if (selectsSeries(selection) || part.isOutdated) return undefined;
        const confirm = async (_: boolean, task: Task): Promise<boolean> => {
          await readThrough(task);
          return !part.isOutdated;
        };
        return { ...tableOf(selection.form), confirm };
      },
      listSeries: async () => [],
    },
  };
}
