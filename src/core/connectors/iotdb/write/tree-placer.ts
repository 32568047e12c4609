// Matches devices with the server's tree: its series, aliases, templates, alignment and TTLs, and the user's rights.
import type { Findings } from '../../../export/plan-findings';
import { planMessages } from '../../../model/messages/plan';
import { pathKey, unquoteLevel } from '../../../model/paths';
import type { DeviceRows, Measurement } from '../../../model/series';
import type { Task } from '../../../model/task';
import { deviceLevels, storedLevel } from '../client/names';
import type { PlacedColumn, PlacedRows } from '../client/placed-rows';
import { readRights } from '../client/rights';
import type { Rights } from '../client/rights';
import { TreeSchema } from '../client/schema';
import type { StoredSeries, Template } from '../client/schema';
import type { Server } from '../client/server';
import { compareTypes } from './placement';
import type { Placer } from './placement';

/** What the server has at one device's path. Names have no quotes. */
interface Site {
  levels: string[];
  template: Template | undefined;
  byNameOrAlias: Map<string, StoredSeries>;
  byLowerCase: Map<string, StoredSeries>;
  /** The columns placed so far, by our names. */
  columns: Map<string, PlacedColumn>;
  /** The server's names of those. */
  taken: Set<string>;
  head: Pick<PlacedRows, 'device' | 'ttlMs'>;
}

/** These encodings store a decimal as an integer, scaled by the server's `float_precision`. */
export const roundsDecimals = ({ type, encoding }: { type?: string; encoding?: string | null }): boolean =>
  (type === 'FLOAT' || type === 'DOUBLE') && (encoding === 'RLE' || encoding === 'TS_2DIFF');

export class TreePlacer implements Placer {
  private readonly sites = new Map<string, Site>();

  private constructor(
    private readonly server: Server,
    private readonly schema: TreeSchema,
    private readonly rights: Rights | undefined,
    private readonly findings: Findings,
  ) {}

  static async open(server: Server, findings: Findings, task: Task): Promise<TreePlacer> {
    const rights = await readRights(server, task);
    if (!rights) findings.add('info', planMessages.rightsUnknown, { subject: server.user });
    return new TreePlacer(server, await TreeSchema.read(server, task), rights, findings);
  }

  /** A column gets its place with its first value, because one without values makes no series. */
  async place({ device, measurements, times, vectors }: DeviceRows): Promise<PlacedRows[]> {
    const filled = [...vectors.keys()].filter((at) => vectors[at].valid?.includes(1) !== false);
    if (filled.length === 0) return [];
    if (!this.sites.has(device.path)) this.sites.set(device.path, await this.findSite(device));
    const site = this.sites.get(device.path)!;
    const columns = filled.map((at) => {
      const { name } = measurements[at];
      if (!site.columns.has(name)) site.columns.set(name, this.placeColumn(site, measurements[at]));
      return site.columns.get(name)!;
    });
    return [{ ...site.head, measurements: columns, times, vectors: filled.map((at) => vectors[at]) }];
  }

  private async findSite(device: DeviceRows['device']): Promise<Site> {
    const { server, schema, findings } = this;
    const levels = deviceLevels(server, device.path);
    const [stored, template] = [await schema.device(levels), schema.templateOf(levels)];
    const aligned = stored?.aligned ?? device.aligned;
    if (aligned !== device.aligned) findings.add('info', planMessages.keepsAlignment, { subject: levels.join('.') });
    const all = [...(template?.series ?? []), ...(stored?.series ?? [])];
    const names = all.map((series) => [unquoteLevel(series.name), series] as const);
    const aliases = all.flatMap((series) => (series.alias ? [[unquoteLevel(series.alias), series] as const] : []));
    return {
      levels,
      template,
      byNameOrAlias: new Map([...aliases, ...names]),
      byLowerCase: new Map(names.map(([name, series]) => [name.toLowerCase(), series])),
      columns: new Map(),
      taken: new Set(),
      head: { device: { path: device.path, aligned }, ttlMs: schema.ttlMsOf(levels) },
    };
  }

  private placeColumn(site: Site, { name, type }: Measurement): PlacedColumn {
    const { server, schema, rights, findings } = this;
    const ownName = storedLevel(server, name);
    const stored = site.byNameOrAlias.get(unquoteLevel(ownName));
    const storedName = stored ? storedLevel(server, stored.name) : ownName;
    const path = [...site.levels, storedName];
    const subject = path.join('.');
    if (site.taken.has(storedName)) findings.add('error', planMessages.seriesTwice, { subject });
    site.taken.add(storedName);
    if (storedName !== ownName)
      findings.add('info', planMessages.aliases, { subject, example: `${ownName} (${subject})` });
    if (stored && roundsDecimals(stored) && type !== 'INT32' && type !== 'INT64')
      findings.add('warning', planMessages.roundingEncoding, { subject, details: { encoding: stored.encoding! } });
    if (stored?.isView) findings.add('warning', planMessages.views, { subject });

    const isNew = !stored && !schema.isHidden && rights?.sees(path) !== false;
    const database = isNew && schema.databases !== undefined && !schema.hasDatabaseFor(site.levels);
    const right = rights?.lacking(path, { series: isNew, database });
    if (right) findings.add('partial', planMessages.lacksRight, { subject, details: { user: server.user, right } });
    else if (stored) compareTypes(findings, subject, type, stored.type ?? type);
    else if (isNew) this.noteNewSeries(site, { name: ownName, type }, database);
    else findings.add('info', planMessages.schemaHidden, { subject });
    return { name, type, storedName, storedType: stored?.type ?? type, isDenied: right !== undefined };
  }

  private noteNewSeries(
    { levels, template, byLowerCase }: Site,
    { name, type }: Measurement,
    newDatabase: boolean,
  ): void {
    const { schema, findings } = this;
    const noteCase = (subject: string, other: string | undefined): void => {
      if (other) findings.add('warning', planMessages.otherCase, { subject, example: `${subject} (${other})` });
    };
    if (newDatabase) {
      const top = levels.slice(0, 2);
      const alike = [...schema.databases!].find(([key]) => key.toLowerCase() === pathKey(top).toLowerCase());
      findings.add('info', planMessages.newDatabases, { subject: top.join('.') });
      noteCase(top.join('.'), alike?.[1]);
    }
    const subject = [...levels, name].join('.');
    findings.add('info', planMessages.newSeries, { subject, details: { type } });
    noteCase(subject, byLowerCase.get(unquoteLevel(name).toLowerCase())?.name);
    if (template)
      findings.add('warning', planMessages.extendsTemplate, { subject, details: { template: template.name } });
  }
}
