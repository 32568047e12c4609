// Inserts tablets, which are IoTDB's blocks of rows for one device, and creates the tables and series that they need.
import { TidescopeError } from '../../../model/errors';
import { say } from '../../../model/messages/iotdb';
import { splitPath } from '../../../model/paths';
import type { DeviceRows, TableSchema } from '../../../model/series';
import type { Task } from '../../../model/task';
import { constantText } from '../../../model/vector';
import { describeTable } from './catalog';
import type { Arguments, Status } from './idl';
import { identifier, sqlLevel, sqlPath, storedLevel } from './names';
import type { Server } from './server';
import type { Session } from './session';
import { StatusError } from './status';
import { encodeTimes, encodeValues, TYPE_CODES } from './tablet';

const CATEGORY_CODES: Record<string, number> = { TAG: 0, FIELD: 1, ATTRIBUTE: 2 };

/** For each tablet, why it failed, if it did. */
export type Outcomes = (StatusError | undefined)[];

type TreeTablet = Required<
  Pick<NonNullable<Arguments<'insertTablet'>['request']>, 'target' | 'names' | 'values' | 'times' | 'types' | 'rows'>
>;

/** A device that is not below root is put there. */
function deviceLevels(path: string): string[] {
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

  /**
   * Creates the tables that do not exist. An existing table is left alone, because inserting adds the columns that it
   * lacks.
   */
  async createTables(tables: readonly TableSchema[]): Promise<void> {
    const { server, task } = this;
    // A user may be allowed to write to an existing table but not to create one, so a refusal here is ignored.
    const unlessDenied = (error: unknown): void => {
      if (!(error instanceof StatusError) || error.meaning !== 'permission') throw error;
    };
    for (const { name, columns } of tables) {
      // A tablet's table is parsed as a path, and 2.0.1 then writes a name such as line-1 to some other table.
      if (storedLevel(server, name) !== name || name.includes('`'))
        throw new TidescopeError('usage', say.illegalTable({ name }));
      const names = ['time', ...columns.map((column) => column.name.toLowerCase())];
      const twice = names.find((other, at) => names.indexOf(other) !== at);
      if (twice !== undefined) throw new TidescopeError('usage', say.columnTwice({ table: name, column: twice }));
      const list = columns.map((column) => `${identifier(column.name)} ${column.type} ${column.category}`).join(', ');
      await server.all(`create database if not exists ${identifier(server.database!)}`, task).catch(unlessDenied);
      await server.all(`create table if not exists ${identifier(name)} (${list})`, task).catch(unlessDenied);
      const described = await describeTable(server, name, task);
      this.categories.set(name, new Map(described.map((column) => [column.name, column.category])));
    }
  }

  private insertIntoTable(
    session: Session,
    { device, schema, measurements, times, vectors }: DeviceRows,
  ): Promise<Status> {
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

  private encode({ device, measurements, times, vectors }: DeviceRows): TreeTablet {
    const stored = (level: string): string => storedLevel(this.server, level);
    const types = measurements.map(({ type }) => type);
    return {
      target: ['root', ...deviceLevels(device.path).slice(1).map(stored)].join('.'),
      names: measurements.map(({ name }) => stored(name)),
      values: encodeValues(types, vectors),
      times: encodeTimes(times),
      types: types.map((type) => TYPE_CODES[type]!),
      rows: times.length,
    };
  }

  private async insertIntoDevice(session: Session, tablet: DeviceRows): Promise<Outcomes[number]> {
    const request = { ...this.encode(tablet), session: session.id, aligned: tablet.device.aligned };
    return session.failureOf(await session.connection.call('insertTablet', { request }));
  }

  /** Whether the server took them all. */
  private async insertIntoDevices(session: Session, tablets: DeviceRows[]): Promise<boolean> {
    const encoded = tablets.map((tablet) => this.encode(tablet));
    const each = <Key extends keyof TreeTablet>(key: Key): TreeTablet[Key][] => encoded.map((tablet) => tablet[key]);
    const request = {
      session: session.id,
      targets: each('target'),
      names: each('names'),
      values: each('values'),
      times: each('times'),
      types: each('types'),
      rows: each('rows'),
      aligned: tablets[0].device.aligned,
    };
    return !session.failureOf(await session.connection.call('insertTablets', { request }));
  }

  /**
   * Creates a device's series, for a server that does not do so itself. Refusals are ignored: the series may exist
   * already, and the insert reports any real fault.
   */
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
  private async mendAndRetry(session: Session, tablet: DeviceRows, failure: StatusError): Promise<Outcomes[number]> {
    const { device } = tablet;
    if (/ is (not )?aligned| are (not )?aligned/.test(failure.message))
      return this.insertIntoDevice(session, { ...tablet, device: { ...device, aligned: !device.aligned } });
    if (failure.meaning !== 'no-schema' && !/does not exist|is not set/.test(failure.message)) return failure;
    await this.createSeries(tablet);
    return this.insertIntoDevice(session, tablet);
  }

  /** The tablets are all of tables, all aligned, or all neither. */
  async send(session: Session, tablets: DeviceRows[]): Promise<Outcomes> {
    // Before 1.0, a call for several tablets reports success for those that the user may not write.
    const together = !tablets[0].schema && tablets.length > 1 && this.server.isAtLeast(1);
    if (together && (await this.insertIntoDevices(session, tablets))) return [];
    // A reply does not say reliably which tablets failed, and writing one twice does no harm.
    const outcomes: Outcomes = [];
    for (const tablet of tablets) {
      const failure = tablet.schema
        ? session.failureOf(await this.insertIntoTable(session, tablet))
        : await this.insertIntoDevice(session, tablet);
      outcomes.push(failure && !tablet.schema ? await this.mendAndRetry(session, tablet, failure) : failure);
    }
    return outcomes;
  }
}
