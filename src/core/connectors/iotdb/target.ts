// Writes an export to an IoTDB server, converted to that server's types and time unit.
import type { Message } from '../../model/message';
import { say } from '../../model/messages/iotdb';
import { createNotice } from '../../model/task';
import { Server } from './client/server';
import { TabletSink } from './client/sink';
import { TidescopeError } from '../../model/errors';
import type { ExportSummary, TargetRef } from '../../model/export';
import type { DeviceRows } from '../../model/series';
import type { SeriesSink } from '../../model/series-sink';
import type { Task } from '../../model/task';
import type { Clock } from '../../model/time';
import type { DataType } from '../../model/types';
import { fixedVector } from '../../model/vector';
import type { Vector, VectorOf } from '../../model/vector';
import { sortRows } from '../../tsfile/write/sort-rows';
import type { ExportInput } from '../../export/input';
import { labelVector, storableColumn, timestampColumn } from '../../table/storable';
import { stemOf } from '../../storage/locations';
import { writeSeries } from '../../export/write-series';

/** IoTDB 1.3.3 added these four types. An older server gets the type on the right instead. */
const OLDER_TYPES: Partial<Record<DataType, DataType>> = {
  STRING: 'TEXT',
  TIMESTAMP: 'INT64',
  DATE: 'TEXT',
  BLOB: 'TEXT',
};

function serverRowConverter(server: Server, { unit, zone }: Clock, task: Task): (rows: DeviceRows) => DeviceRows {
  const clock = { unit: server.traits.unit, zone };
  const timeColumn = timestampColumn({ name: 'The time', type: 'TIMESTAMP', unit }, clock, task, say.theTime());
  const { version } = server.traits;
  const tell = (message: Message): void => task.notify(createNotice('info', 'types', message));
  const storedType = (type: DataType): DataType => {
    const older = server.isAtLeast(1, 3, 3) ? undefined : OLDER_TYPES[type];
    if (older) tell(say.olderType({ version, type, older }));
    return older ?? type;
  };
  return ({ device, schema, measurements, times, vectors }) => {
    const aligned = device.aligned && server.isAtLeast(0, 13);
    if (aligned !== device.aligned) tell(say.notAligned({ version }));
    const stored = measurements.map(({ name, type }) => ({ name, type: storedType(type) }));
    const convert = (vector: Vector, at: number): Vector =>
      stored[at].type === 'TEXT'
        ? labelVector(measurements[at], vector)
        : storableColumn({ ...measurements[at], unit }, clock, task).convert(vector);
    return {
      device: { ...device, aligned },
      schema,
      measurements: stored,
      times: (timeColumn.convert(fixedVector('i64', times)) as VectorOf<'i64'>).values,
      vectors: vectors.map(convert),
    };
  };
}

function sortingSink(tablets: TabletSink, adapt: (rows: DeviceRows) => DeviceRows): SeriesSink {
  let duplicates = 0;
  return {
    write(rows) {
      const sorted = sortRows(adapt(rows));
      duplicates += sorted.duplicates;
      return tablets.write(sorted.rows);
    },
    publish: async () => ({ ...(await tablets.publish()), duplicates }),
    abort: () => tablets.abort(),
  };
}

function chooseModel({ database }: Server, { model }: TargetRef): TargetRef['model'] {
  if (database && model && model !== 'table') throw new TidescopeError('usage', say.databaseMeansTable({ model }));
  if (!database && model === 'table') throw new TidescopeError('usage', say.tableNeedsDatabase());
  return database ? 'table' : model;
}

export async function writeTarget(input: ExportInput, target: TargetRef, task: Task): Promise<ExportSummary> {
  const server = await Server.connect(
    target.location,
    { ...target.connection, zone: 'UTC', secrets: input.secrets },
    task,
  );
  const tablets = new TabletSink(server, target.partitions ?? 1, task);
  const stem = stemOf(input.sourceFiles[0] ?? 'result');
  try {
    const shape = {
      model: chooseModel(server, target),
      table: target.table,
      onRepeat: target.onRepeat,
      canStartOver: false,
      treeOnly: !server.database,
      defaultName: server.database ? stem.replace(/[^\w\u2E80-\u9FFF]+|^(?=\d)/g, '_') : stem,
    };
    const open: Parameters<typeof writeSeries>[1]['open'] = async (tables, clock) => {
      await tablets.createTables(tables);
      return sortingSink(tablets, serverRowConverter(server, clock, task));
    };
    return await writeSeries(input, { ...shape, open }, task);
  } catch (error) {
    throw tablets.explain(error);
  } finally {
    server.close();
  }
}
