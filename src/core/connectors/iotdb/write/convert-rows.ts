// Converts rows to the time unit of a server, and to the types that its version has.
import type { Message } from '../../../model/message';
import { say } from '../../../model/messages/iotdb';
import type { DeviceRows } from '../../../model/series';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import type { Clock } from '../../../model/time';
import type { DataType } from '../../../model/types';
import { fixedVector } from '../../../model/vector';
import type { Vector, VectorOf } from '../../../model/vector';
import { labelVector, storableColumn, timestampColumn } from '../../../table/storable';
import type { Server } from '../client/server';

/** IoTDB 1.3.3 added these four types. An older server gets the type on the right instead. */
const OLDER_TYPES: Partial<Record<DataType, DataType>> = {
  STRING: 'TEXT',
  TIMESTAMP: 'INT64',
  DATE: 'TEXT',
  BLOB: 'TEXT',
};

/** The type in which this server stores values of a type. */
export const typeOnServer = (server: Server, type: DataType): DataType =>
  server.isAtLeast(1, 3, 3) ? type : (OLDER_TYPES[type] ?? type);

export function serverRowConverter(
  server: Server,
  { unit, zone }: Clock,
  task: Task,
): (rows: DeviceRows) => DeviceRows {
  const clock = { unit: server.traits.unit, zone };
  const timeColumn = timestampColumn({ name: 'The time', type: 'TIMESTAMP', unit }, clock, task, say.theTime());
  const { version } = server.traits;
  const tell = (message: Message): void => task.notify(createNotice('info', 'types', message));
  const storedType = (type: DataType): DataType => {
    const older = typeOnServer(server, type);
    if (older !== type) tell(say.olderType({ version, type, older }));
    return older;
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
