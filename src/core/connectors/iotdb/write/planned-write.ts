// A write to the tree or to one database. The rows are read twice: first to plan the write, and then to send them.
import type { RefusedRows } from '../../../export/refused-rows';
import { writeSeries } from '../../../export/write-series';
import type { SeriesSource, SeriesTarget } from '../../../export/write-series';
import { TidescopeError } from '../../../model/errors';
import type { ExportSummary, TargetRef } from '../../../model/export';
import { say } from '../../../model/messages/iotdb';
import type { Task } from '../../../model/task';
import type { Server } from '../client/server';
import { Delivery } from './delivery';
import { Planner } from './planner';
import type { DeclaredTables } from './table-placer';

function chooseModel({ database, usesTables }: Server, { model }: TargetRef): TargetRef['model'] {
  if (database && model && model !== 'table') throw new TidescopeError('usage', say.databaseMeansTable({ model }));
  if (!database && (usesTables || model === 'table')) throw new TidescopeError('usage', say.tableNeedsDatabase());
  return database ? 'table' : model;
}

export class PlannedWrite {
  readonly planner: Planner;
  private readonly shape: Omit<SeriesTarget, 'open'>;

  /** `stem` names the table, or the device of bare columns, when nothing else does. */
  constructor(
    private readonly server: Server,
    private readonly target: TargetRef,
    { stem = 'result', declared }: { stem?: string; declared?: DeclaredTables },
    private readonly task: Task,
  ) {
    this.planner = new Planner(server, target, task, declared);
    this.shape = {
      model: chooseModel(server, target),
      table: target.table,
      onRepeat: target.onRepeat,
      canStartOver: false,
      treeOnly: !server.database,
      defaultName: server.database ? stem.replace(/[^\w\u2E80-\u9FFF]+|^(?=\d)/g, '_') : stem,
    };
  }

  /** Sends nothing, and counts what could be written. */
  survey(source: SeriesSource): Promise<ExportSummary> {
    return writeSeries(
      source,
      { ...this.shape, open: (tables, clock) => this.planner.survey(tables, clock) },
      this.task,
    );
  }

  deliver(source: SeriesSource, refused: RefusedRows | undefined): Promise<ExportSummary> {
    const { server, planner, target, task } = this;
    planner.tellOfWarnings();
    const delivery = new Delivery(server, planner, target.partitions ?? 1, refused, task);
    return delivery.conclude(writeSeries(source, { ...this.shape, open: () => delivery.open() }, task));
  }
}
