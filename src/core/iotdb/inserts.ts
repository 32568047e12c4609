// Tablets into a server, with the schema that they need.
import { TidescopeError } from '../model/errors';
import { splitPath } from '../model/paths';
import type { DeviceRows, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import { constantText } from '../model/vector';
import { describeTable } from './catalog';
import type { Status } from './idl';
import { identifier, sqlLevel, sqlPath, storedLevel } from './names';
import type { Server } from './server';
import type { Session } from './session';
import { StatusError } from './status';
import { encodeTimes, encodeValues, TYPE_CODES } from './tablet';

const CATEGORY_CODES: Record<string, number> = { TAG: 0, FIELD: 1, ATTRIBUTE: 2 };

/** For each tablet, why it failed, if it did. */
export type Outcomes = (StatusError | undefined)[];

/** A device that is not below root is put there. */
export function deviceLevels(path: string): string[] {
  const levels = splitPath(path);
  return levels[0].toLowerCase() === 'root' && levels.length > 1 ? levels : ['root', ...levels];
}

export class Inserts {
  /** For each table, the categories of the columns that it has. */
  private readonly categories = new Map<string, Map<string, string>>();

  constructor(
    private readonly server: Server,
    private readonly task: Task,
  ) {}

  /** Inserting adds the columns that a table lacks. */
  async createTables(tables: readonly TableSchema[]): Promise<void> {
    const { server, task } = this;
    // Creating takes a right that writing to an existing table does not.
    const unlessDenied = (error: unknown): void => {
      if (!(error instanceof StatusError) || error.meaning !== 'permission') throw error;
    };
    for (const { name, columns } of tables) {
      const names = ['time', ...columns.map((column) => column.name.toLowerCase())];
      const twice = names.find((other, at) => names.indexOf(other) !== at);
      if (twice !== undefined)
        throw new TidescopeError(
          'usage',
          `IoTDB ignores case, so ${name} would have two columns ${twice}; rename one.`,
        );
      const list = columns.map((column) => `${identifier(column.name)} ${column.type} ${column.category}`).join(', ');
      await server.all(`create database if not exists ${identifier(server.database!)}`, task).catch(unlessDenied);
      await server.all(`create table if not exists ${identifier(name)} (${list})`, task).catch(unlessDenied);
      const described = await describeTable(server, name, task);
      this.categories.set(name, new Map(described.map((column) => [column.name, column.category])));
    }
  }

  private toTable(session: Session, { device, schema, measurements, times, vectors }: DeviceRows): Promise<Status> {
    const { name, tags } = device.table!;
    const tagColumns = schema!.columns.filter(({ category }) => category === 'tag');
    const columns = [...tagColumns, ...measurements];
    const names = columns.map((column) => column.name.toLowerCase());
    const types = columns.map(({ type }) => type);
    const known = this.categories.get(name);
    const labels = tagColumns.map((_, at) => constantText(tags[at] ?? null, times.length));
    return session.connection.call('insertTablet', {
      request: {
        session: session.id,
        target: name.toLowerCase(),
        names,
        values: encodeValues(types, [...labels, ...vectors]),
        times: encodeTimes(times),
        types: types.map((type) => TYPE_CODES[type]!),
        rows: times.length,
        toTable: true,
        categories: names.map(
          (column, at) => CATEGORY_CODES[known?.get(column) ?? (at < labels.length ? 'TAG' : 'FIELD')],
        ),
      },
    });
  }

  private async toTree(session: Session, tablets: DeviceRows[]): Promise<Outcomes> {
    const stored = (level: string): string => storedLevel(this.server, level);
    const types = tablets.map(({ measurements }) => measurements.map(({ type }) => type));
    const status = await session.connection.call('insertTablets', {
      request: {
        session: session.id,
        targets: tablets.map(({ device }) => ['root', ...deviceLevels(device.path).slice(1).map(stored)].join('.')),
        names: tablets.map(({ measurements }) => measurements.map(({ name }) => stored(name))),
        values: tablets.map(({ vectors }, at) => encodeValues(types[at], vectors)),
        times: tablets.map(({ times }) => encodeTimes(times)),
        types: types.map((list) => list.map((type) => TYPE_CODES[type]!)),
        rows: tablets.map(({ times }) => times.length),
        aligned: tablets[0].device.aligned,
      },
    });
    const failure = session.failureOf(status);
    if (!failure || tablets.length === 1) return tablets.map(() => failure);
    // The reply does not say reliably which tablets failed. Writing one twice does no harm.
    const outcomes: Outcomes = [];
    for (const tablet of tablets) outcomes.push(...(await this.toTree(session, [tablet])));
    return outcomes;
  }

  /** For a server that does not create series by itself. What exists already is refused, and the insert will tell. */
  private async createSeries({ device, measurements }: DeviceRows): Promise<void> {
    const { server, task } = this;
    const levels = deviceLevels(device.path);
    const path = sqlPath(server, levels);
    const columns = measurements.map(({ name, type }) => [sqlLevel(server, name), type]);
    const statements = columns.map(([name, type]) =>
      device.aligned
        ? `create aligned timeseries ${path}(${name} ${type})`
        : `create timeseries ${path}.${name} with datatype=${type}, encoding=PLAIN`,
    );
    for (const sql of [`set storage group to ${sqlPath(server, levels.slice(0, 2))}`, ...statements])
      await server.all(sql, task).catch((error) => (error instanceof StatusError ? [] : Promise.reject(error)));
  }

  /** Tries again where the server lacks the series, or has the device with the other alignment. */
  private async mend(session: Session, tablet: DeviceRows, failure: StatusError): Promise<Outcomes[number]> {
    const { device } = tablet;
    if (/ is (not )?aligned| are (not )?aligned/.test(failure.message))
      return (await this.toTree(session, [{ ...tablet, device: { ...device, aligned: !device.aligned } }]))[0];
    if (failure.meaning !== 'no-schema' && !/does not exist|is not set/.test(failure.message)) return failure;
    await this.createSeries(tablet);
    return (await this.toTree(session, [tablet]))[0];
  }

  /** The tablets are all of tables, all aligned, or all neither. */
  async send(session: Session, tablets: DeviceRows[]): Promise<Outcomes> {
    const outcomes: Outcomes = [];
    if (tablets[0].schema) {
      for (const tablet of tablets) outcomes.push(session.failureOf(await this.toTable(session, tablet)));
      return outcomes;
    }
    for (const [at, failure] of (await this.toTree(session, tablets)).entries())
      outcomes.push(failure && (await this.mend(session, tablets[at], failure)));
    return outcomes;
  }
}
