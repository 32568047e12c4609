// Creates the schema of a tree on a server. What the server already has stays as it is.
import { copyMessages } from '../../../model/messages/copy';
import { pathKey, splitPath, unquoteLevel } from '../../../model/paths';
import { createNotice } from '../../../model/task';
import type { Task } from '../../../model/task';
import { nameSome } from '../client/examples';
import { levelsOf, sqlLevel, sqlPath } from '../client/names';
import { firstCell, listTemplates, TreeSchema } from '../client/schema';
import type { ListedTemplate, StoredDevice, StoredSeries } from '../client/schema';
import { notesOf } from '../client/series-notes';
import type { Pairs } from '../client/series-notes';
import type { Server } from '../client/server';
import { typeOnServer } from '../write/convert-rows';
import { roundsDecimals } from '../write/tree-placer';
import { createSeries } from './create-series';
import type { NewSeries } from './create-series';
import type { DeviceDefinition, SeriesDefinition, TreeDefinition } from './definition';
import { seriesPaths } from './findings';
import type { Shortfalls } from './findings';
import { viewStatement } from './views';

type TemplateDefinition = TreeDefinition['templates'][number];

const sortedText = (items: readonly unknown[] = []): string =>
  items
    .map((item) => JSON.stringify(item))
    .sort()
    .join();
const samePairs = (ours: Pairs | undefined, theirs: Pairs | undefined): boolean =>
  !ours || sortedText(ours) === sortedText(theirs);

const seriesByName = (device: StoredDevice | undefined): Map<string, StoredSeries> =>
  new Map(device?.series.map((series) => [unquoteLevel(series.name), series]));

const hasSameSeries = ({ series }: TemplateDefinition, { nodes }: ListedTemplate): boolean =>
  sortedText(series.map(({ name, type }) => [name, type])) ===
  sortedText(nodes.map((row) => [firstCell(row), row.datatype]));

export class TreeCreator {
  constructor(
    private readonly server: Server,
    private readonly tree: TreeDefinition,
    private readonly shortfalls: Shortfalls,
    private readonly task: Task,
  ) {}

  async create(): Promise<void> {
    const { server, task } = this;
    await this.createDatabases();
    await this.createTemplates();
    const schema = await TreeSchema.read(server, task);
    const missing: NewSeries[][] = [];
    for (const device of this.tree.devices) missing.push(await this.prepareDevice(device, schema));
    // 0.10 answers this call in another way. There a series is made by its first value.
    if (server.isAtLeast(0, 11)) await createSeries(server, missing.flat(), this.shortfalls, task);
    await this.createViews();
    await this.compare(await TreeSchema.read(server, task));
  }

  /** The statement is made within the attempt, because this version may be unable to spell one of its names. */
  private run(statement: () => string): Promise<boolean> {
    return this.shortfalls.attempt(() => this.server.drain(statement(), this.task));
  }

  private pathTerm(path: string): string {
    return sqlPath(this.server, splitPath(path));
  }

  private async createDatabases(): Promise<void> {
    const { server } = this;
    const { databases } = await TreeSchema.read(server, this.task);
    const verb = server.isAtLeast(1) ? 'create database' : 'set storage group to';
    for (const { path, partitionMs } of this.tree.databases) {
      if (databases?.has(pathKey(splitPath(path)))) continue;
      const settings = partitionMs && server.isAtLeast(1, 1) ? ` with time_partition_interval=${partitionMs}` : '';
      if (!(await this.run(() => `${verb} ${this.pathTerm(path)}${settings}`)))
        this.shortfalls.add(copyMessages.databases, path);
    }
  }

  private templateStatement({ name, aligned, series }: TemplateDefinition): string {
    const { server } = this;
    const declare = ({ name: own, type, encoding = 'PLAIN', compressor = 'SNAPPY' }: SeriesDefinition): string =>
      `${sqlLevel(server, own)} ${typeOnServer(server, type)} encoding=${encoding} compressor=${compressor}`;
    const body = series.length ? `${aligned ? ' aligned' : ''} (${series.map(declare).join(', ')})` : '';
    return `create schema template ${sqlLevel(server, name)}${body}`;
  }

  /** Where a template cannot be set, its devices get ordinary series. */
  private async createTemplates(): Promise<void> {
    const { server, shortfalls } = this;
    const existing = await listTemplates(server, this.task);
    for (const template of this.tree.templates) {
      const { name, paths } = template;
      const theirs = existing.find((other) => other.name === name);
      const exists = theirs ? hasSameSeries(template, theirs) : await this.run(() => this.templateStatement(template));
      if (!exists) shortfalls.add(copyMessages.templates, name);
      else if (!theirs && template.aligned === undefined && template.series.length > 0)
        shortfalls.add(copyMessages.unusedAlignment, name);
      for (const path of exists ? paths : []) {
        if (theirs?.paths.some((other) => pathKey(levelsOf(server, other)) === pathKey(splitPath(path)))) continue;
        if (!(await this.run(() => `set schema template ${sqlLevel(server, name)} to ${this.pathTerm(path)}`)))
          shortfalls.add(copyMessages.templates, `${name} (${path})`);
      }
    }
  }

  private async storedDevice(path: string, schema: TreeSchema): Promise<StoredDevice | undefined> {
    let device: StoredDevice | undefined;
    await this.shortfalls.attempt(async () => {
      device = await schema.device(splitPath(path));
    });
    return device;
  }

  /** Activates the template that the device has on this server, or else gives the series that it still lacks. */
  private async prepareDevice({ path, aligned, series }: DeviceDefinition, schema: TreeSchema): Promise<NewSeries[]> {
    const stored = await this.storedDevice(path, schema);
    const template = schema.templateOf(splitPath(path));
    if (template && !stored) await this.run(() => `create timeseries of schema template on ${this.pathTerm(path)}`);
    if (template) return [];
    const known = seriesByName(stored);
    const place = { device: path, aligned: (stored?.aligned ?? aligned) && this.server.isAtLeast(0, 13) };
    // A series whose schema was hidden is left to the server's defaults.
    return series
      .filter(({ name, encoding }) => encoding !== undefined && !known.has(unquoteLevel(name)))
      .map((one) => ({ ...one, ...place }));
  }

  /** A view may be made of other views, so those that are refused are tried again while any succeeds. */
  private async createViews(): Promise<void> {
    let waiting = this.server.isAtLeast(1, 2) ? this.tree.views : [];
    for (let before = Infinity; waiting.length < before;) {
      before = waiting.length;
      const refused: TreeDefinition['views'] = [];
      for (const view of waiting) {
        const sql = viewStatement(this.server, view.path, view.source);
        if (sql && !(await this.run(() => sql))) refused.push(view);
      }
      waiting = refused;
    }
  }

  private compareSeries(subject: string, ours: SeriesDefinition, theirs: StoredSeries | undefined): void {
    const { shortfalls } = this;
    if (ours.encoding === undefined) return;
    if (!theirs) return shortfalls.add(copyMessages.definitions, subject);
    const { alias, tags, attributes } = notesOf(theirs.row);
    if (ours.alias && unquoteLevel(ours.alias) !== unquoteLevel(alias ?? ''))
      shortfalls.add(copyMessages.aliases, subject);
    if (!samePairs(ours.tags, tags)) shortfalls.add(copyMessages.tags, subject);
    if (!samePairs(ours.attributes, attributes)) shortfalls.add(copyMessages.attributes, subject);
    if (ours.encoding !== theirs.encoding || ours.compressor !== theirs.row?.compression)
      shortfalls.add(copyMessages.encodings, subject);
    if (ours.deadband && !theirs.row?.deadband) shortfalls.add(copyMessages.deadbands, subject);
  }

  /** Whatever the cause, a difference between the original and what the server now lists is told of. */
  private async compare(schema: TreeSchema): Promise<void> {
    const { tree, shortfalls } = this;
    for (const { path, series } of tree.devices) {
      const stored = seriesByName(await this.storedDevice(path, schema));
      for (const ours of series) this.compareSeries(`${path}.${ours.name}`, ours, stored.get(unquoteLevel(ours.name)));
    }
    for (const { path, tags, attributes } of tree.views) {
      const levels = splitPath(path);
      const name = unquoteLevel(levels.pop()!);
      const stored = seriesByName(await this.storedDevice(levels.join('.'), schema)).get(name);
      const theirs = notesOf(stored?.row);
      if (!stored?.isView) shortfalls.add(copyMessages.views, path);
      else if (!samePairs(tags, theirs.tags)) shortfalls.add(copyMessages.tags, path);
      else if (!samePairs(attributes, theirs.attributes)) shortfalls.add(copyMessages.attributes, path);
    }
    const rounded = seriesPaths(tree, roundsDecimals);
    if (rounded.length)
      this.task.notify(createNotice('info', 'precision', copyMessages.rounded({ names: nameSome(rounded) })));
  }
}
