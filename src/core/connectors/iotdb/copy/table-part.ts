// A database of tables as a part of a copy. What the target already has stays as it is.
import type { SeriesInput } from '../../../export/input';
import { copyMessages } from '../../../model/messages/copy';
import type { DeviceRows } from '../../../model/series';
import { createNotice, createTask } from '../../../model/task';
import type { Task } from '../../../model/task';
import { identifier, literal, timeTerm } from '../client/names';
import { readClock, readTables } from '../client/schema';
import type { Server } from '../client/server';
import { takesRows } from '../write/table-placer';
import type { DatabaseDefinition, Original, TableDefinition } from './definition';
import { deviceColumns } from './describe-tables';
import type { Shortfalls } from './findings';
import type { Part, TtlPlan, WouldHide } from './parts';
import { nameTtl, ttlWarnings } from './tree-ttls';

const DEVICES_PER_STATEMENT = 200;

type Column = TableDefinition['columns'][number];

/** We write no OBJECT, so its content goes in a BLOB. */
const declare = ({ name, type, category }: Column): string =>
  `${identifier(name)} ${type === 'OBJECT' ? 'BLOB' : type} ${category}`;

export class TablePart implements Part {
  readonly name: string;
  readonly declared: Part['declared'];

  constructor(
    readonly server: Server,
    private readonly original: Original,
    private readonly database: DatabaseDefinition,
    private readonly task: Task,
  ) {
    this.name = server.database!;
    const attributesOf = ({ columns }: TableDefinition): string[] =>
      columns.filter(({ category }) => category === 'ATTRIBUTE').map(({ name }) => name);
    this.declared = new Map(database.tables.map((table) => [table.name, attributesOf(table)]));
  }

  /** A copy of everything does not fail for one table whose name the server takes no rows for. */
  async read(): Promise<SeriesInput> {
    const { server, task } = this;
    const input = await this.original.read(this.database.name);
    if (!this.original.isWhole) return input;
    async function* rows(): AsyncGenerator<DeviceRows> {
      for await (const piece of input.rows) {
        const { name } = piece.schema!;
        if (takesRows(server, name)) yield piece;
        else
          task.notify(createNotice('loss', 'table', copyMessages.rowsNotTaken({ database: server.database!, name })));
      }
    }
    return { ...input, tables: input.tables.filter(({ name }) => takesRows(server, name)), rows: rows() };
  }

  private readStored(): ReturnType<typeof readTables> {
    return readTables(this.server, [...this.declared!.keys()], this.task);
  }

  private run(sql: string, shortfalls: Shortfalls): Promise<boolean> {
    return shortfalls.attempt(() => this.server.drain(sql, this.task));
  }

  async planTtls(wouldHide: WouldHide): Promise<TtlPlan> {
    const stored = (await this.readStored()).tables;
    const nameOf = ({ name, ttlMs }: TableDefinition): string => nameTtl(`${this.name}.${name}`, ttlMs);
    const wanted = this.database.tables.filter(({ name, ttlMs }) => ttlMs !== stored.get(name)?.ttlMs?.toString());
    const [occupied, fresh] = [true, false].map((exists) => wanted.filter(({ name }) => stored.has(name) === exists));
    const hiding = this.original.isLive ? [] : fresh.filter(({ name, ttlMs }) => wouldHide(name, ttlMs!));
    return {
      warnings: ttlWarnings(hiding.map(nameOf), occupied.map(nameOf)),
      apply: async (shortfalls) => {
        for (const table of fresh.filter((other) => !hiding.includes(other)))
          if (!(await this.run(`alter table ${identifier(table.name)} set properties ttl=${table.ttlMs}`, shortfalls)))
            shortfalls.add(copyMessages.ttls, nameOf(table));
      },
    };
  }

  async createSchema(shortfalls: Shortfalls): Promise<void> {
    const { ttlMs, partitionMs, tables } = this.database;
    const stored = await this.readStored();
    // The TTL of a database is only what its new tables start with.
    const settings = [`ttl=${ttlMs ?? "'INF'"}`, ...(partitionMs ? [`time_partition_interval=${partitionMs}`] : [])];
    if (!stored.database)
      await this.server.drain(`create database ${identifier(this.name)} with (${settings.join(', ')})`, this.task);
    else if (this.original.isWhole && stored.database.ttlMs?.toString() !== ttlMs)
      shortfalls.add(copyMessages.ttls, nameTtl(this.name, ttlMs));
    for (const table of tables) {
      const theirs = stored.tables.get(table.name)?.columns;
      if (!theirs) await this.createTable(table, shortfalls);
      for (const column of table.columns) {
        const subject = `${this.name}.${table.name}.${column.name}`;
        if (column.type === 'OBJECT') shortfalls.add(copyMessages.objects, subject);
        if (!theirs || column.category === 'TIME') continue;
        const category = theirs.find(({ name }) => name === column.name)?.category;
        if (!category)
          await this.server.drain(`alter table ${identifier(table.name)} add column ${declare(column)}`, this.task);
        else if (category !== column.category) shortfalls.add(copyMessages.categories, subject);
      }
    }
  }

  private async createTable(table: TableDefinition, shortfalls: Shortfalls): Promise<void> {
    const { server, task } = this;
    const subject = `${this.name}.${table.name}`;
    const ownTime = table.columns.find(({ name, category }) => category === 'TIME' && name !== 'time');
    const time = server.isAtLeast(2, 0, 8) ? ownTime : undefined;
    if (ownTime !== time) shortfalls.add(copyMessages.timeNames, `${subject}.${ownTime!.name}`);
    const columns = table.columns.filter((column) => column.category !== 'TIME' || column === time).map(declare);
    await server.drain(`create table ${identifier(table.name)} (${columns.join(', ')}) with (ttl='INF')`, task);
    if (table.idleDevices.length && !(await shortfalls.attempt(() => this.createDevices(table, timeTerm(time?.name)))))
      shortfalls.add(copyMessages.idleDevices, subject);
  }

  /** No statement creates a device, so each gets a row in the new table, which is then deleted. */
  private async createDevices({ name, columns, idleDevices }: TableDefinition, time: string): Promise<void> {
    const { server, task } = this;
    const now = (await readClock(server, task))();
    const names = [time, ...deviceColumns(columns).map((column) => identifier(column.name))];
    const rows = idleDevices.map(
      (cells) => `(${[now, ...cells.map((cell) => (cell === null ? 'null' : literal(cell)))].join(', ')})`,
    );
    try {
      for (let start = 0; start < rows.length; start += DEVICES_PER_STATEMENT) {
        const values = rows.slice(start, start + DEVICES_PER_STATEMENT).join(', ');
        await server.drain(`insert into ${identifier(name)} (${names.join(', ')}) values ${values}`, task);
      }
    } finally {
      // The rows must go even if the copy has been cancelled.
      await server.drain(`delete from ${identifier(name)} where ${time} = ${now}`, createTask());
    }
  }
}
