// Creates series with their aliases, tags and attributes. These go in calls, not SQL, so no text needs quoting.
import { groupBy } from '../../../model/lists';
import { throwIfCancelled } from '../../../model/task';
import type { Task } from '../../../model/task';
import { TYPE_CODES } from '../../../model/types';
import { COMPRESSOR_CODE, ENCODING_CODE } from '../../../tsfile/codes';
import { withBackOff } from '../client/back-off';
import { deviceLevels, storedLevel } from '../client/names';
import type { Server } from '../client/server';
import { typeOnServer } from '../write/convert-rows';
import type { SeriesDefinition } from './definition';
import type { Shortfalls } from './findings';

const SERIES_PER_CALL = 500;
/** Every version has these, for every type. */
const PLAINEST = { encoding: 'PLAIN', compressor: 'SNAPPY' };

export interface NewSeries extends SeriesDefinition {
  device: string;
  aligned: boolean;
}

const codeIn = (codes: Record<string, number>, name: string | undefined, otherwise: string): number =>
  codes[name !== undefined && Object.hasOwn(codes, name) ? name : otherwise];

/** Either all of the series have an alias or none has. If they are aligned, they are of one device. */
async function send(server: Server, all: NewSeries[], task: Task): Promise<void> {
  throwIfCancelled(task);
  const [first] = all;
  const deviceOf = ({ device }: NewSeries): string => deviceLevels(server, device).join('.');
  const names = all.map(({ name }) => storedLevel(server, name));
  const request = {
    types: all.map(({ type }) => TYPE_CODES[typeOnServer(server, type)]!),
    encodings: all.map(({ encoding }) => codeIn(ENCODING_CODE, encoding, PLAINEST.encoding)),
    compressors: all.map(({ compressor }) => codeIn(COMPRESSOR_CODE, compressor, PLAINEST.compressor)),
    aliases: first.alias ? all.map(({ alias }) => storedLevel(server, alias!)) : undefined,
    tags: all.some(({ tags }) => tags) ? all.map(({ tags }) => new Map(tags)) : undefined,
    attributes: all.some(({ attributes }) => attributes) ? all.map(({ attributes }) => new Map(attributes)) : undefined,
  };
  const paths = all.map((series, at) => `${deviceOf(series)}.${names[at]}`);
  const session = await server.take(task.signal);
  const { connection, id } = session;
  const call = async (): Promise<void> =>
    session.check(
      await (first.aligned
        ? connection.call('createAlignedTimeseries', {
            request: { ...request, session: id, device: deviceOf(first), names },
          })
        : connection.call('createMultiTimeseries', { request: { ...request, session: id, paths } })),
    );
  await withBackOff(server.label, task, call).finally(() => server.giveBack(session));
}

/** What a server refuses is tried again without what it is most likely to lack. The caller checks what came of it. */
export async function createSeries(
  server: Server,
  all: NewSeries[],
  shortfalls: Shortfalls,
  task: Task,
): Promise<void> {
  const groups = groupBy(all, ({ aligned, device, alias, type, encoding, compressor }) =>
    JSON.stringify([Boolean(alias), aligned ? device : [type, encoding, compressor]]),
  );
  const fallbacks = [
    {},
    { compressor: PLAINEST.compressor },
    PLAINEST,
    { ...PLAINEST, alias: undefined, tags: undefined, attributes: undefined },
  ];
  for (const group of groups.values())
    for (let start = 0; start < group.length; start += SERIES_PER_CALL)
      for (const changes of fallbacks) {
        const batch = group.slice(start, start + SERIES_PER_CALL).map((series) => ({ ...series, ...changes }));
        if (await shortfalls.attempt(() => send(server, batch, task))) break;
      }
}
