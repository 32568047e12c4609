// Devices from the tree model to the table model and back.
import { say } from '../model/messages/table';
import { createNotice } from '../model/task';
import { asMeasurement } from '../table/roles';
import { deviceKey, tableDevice, tagNamesOf, withoutEmptyRows } from '../model/device-rows';
import { TidescopeError } from '../model/errors';
import type { TargetRef } from '../model/export';
import { compareNames, isQuoted, quoteLevel, splitPath } from '../model/paths';
import type { DeviceHead, DeviceRows, Measurement, TableSchema } from '../model/series';
import type { Task } from '../model/task';
import { typedName, VECTOR_KIND, widenAll } from '../model/types';
import type { DataType } from '../model/types';
import { widenVector } from '../model/vector-ops';

export interface ModelPlan {
  /** Absent to leave each device as it is. */
  model: TargetRef['model'];
  /** The measurements of the tree-model devices that will be converted. */
  measurements: readonly Measurement[];
  tables: readonly TableSchema[];
  /** The table that tree-model devices go to, and its tags: one for each level, or else one for the whole path. */
  tableName: string;
  unfold?: string[];
  deviceColumn?: string;
  /** Makes tables aligned devices, for a target that has no table model. */
  treeOnly?: boolean;
}

/** Stands for a null tag before one that is not null. A tag that is spelled like it gets one more underscore. */
const NULL_LEVEL = '__NULL__';

function levelOf(tag: string | null, wasLevel: boolean): string {
  if (tag === null) return NULL_LEVEL;
  if (wasLevel) return isQuoted(tag) ? tag : asMeasurement(tag);
  return /^__NULL__+$/.test(tag) ? `${tag}_` : quoteLevel(tag);
}

/**
 * The path of a table's device, which is root.table.tag.tag. A table that was made from a tree gives the original paths
 * back.
 */
export function pathOfTableDevice(schema: TableSchema, tags: (string | null)[], unfold: string[] = []): string {
  const names = tagNamesOf(schema).map((name) => name.toLowerCase());
  const isPath = schema.origin === 'paths' || (names.length === 1 && /^root\./.test(tags[0] ?? ''));
  if (isPath && tags[0]) return tags[0];
  const areLevels = schema.origin === 'levels' || (unfold.length > 0 && unfold.join().toLowerCase() === names.join());
  const levels = tags.slice(0, tags.findLastIndex((tag) => tag !== null) + 1).map((tag) => levelOf(tag, areLevels));
  return ['root', ...(areLevels ? [] : [quoteLevel(schema.name)]), ...levels].join('.');
}

export class ModelConverter {
  /** The tables that the converted rows make. */
  readonly tables: TableSchema[];
  private readonly heads = new Map<string, DeviceHead>();
  private readonly sources = new Map<string, string>();
  /** For each measurement and stored type, its column in the new table. */
  private readonly columns = new Map<string, Measurement>();
  private readonly newTable: TableSchema | undefined;

  constructor(
    private readonly plan: ModelPlan,
    private readonly task: Task,
  ) {
    const { model, tables, measurements, tableName, treeOnly } = plan;
    this.tables = treeOnly || (model && model !== 'table') ? [] : [...tables];
    if (model !== 'table' || measurements.length === 0) return;
    if (tables.some(({ name }) => name.toLowerCase() === tableName.toLowerCase()))
      throw new TidescopeError('usage', say.tableExists({ name: tableName }));
    this.newTable = this.planTable();
    this.tables.push(this.newTable);
  }

  convert(rows: DeviceRows): DeviceRows {
    const key = deviceKey(rows.device);
    if (!this.heads.has(key)) this.heads.set(key, this.claim(this.headOf(rows), rows.device.path));
    const head = this.heads.get(key)!;
    const vectors = rows.vectors.map((vector, at) => widenVector(vector, VECTOR_KIND[head.measurements[at].type]));
    const converted = { ...head, times: rows.times, vectors };
    if (head.schema) return converted;
    const kept = withoutEmptyRows(converted);
    if (rows.schema && kept !== converted) this.task.notify(createNotice('info', 'table', say.nullRowsLeftOut()));
    return kept;
  }

  private planTable(): TableSchema {
    const { measurements, tableName, unfold = [], deviceColumn = 'device' } = this.plan;
    const types = new Map<string, Set<DataType>>();
    for (const { name, type } of measurements) types.set(name, (types.get(name) ?? new Set<DataType>()).add(type));
    const tags = unfold.length ? unfold : [deviceColumn];
    const taken = new Set(tags);
    const fields = [...types].flatMap(([name, stored]) => {
      const targets = widenAll([...stored]);
      const kept = [...new Set(targets.values())];
      const message = say.splitByType({ name, types: kept });
      if (kept.length > 1) this.task.notify(createNotice('info', 'types', message));
      return kept.map((type) => {
        const column = { name: kept.length > 1 || taken.has(name) ? typedName(name, type) : name, type };
        for (const [from, to] of targets) if (to === type) this.columns.set(typedName(name, from), column);
        return { ...column, category: 'field' } as const;
      });
    });
    // The columns of a narrow table keep their order.
    if (!this.plan.deviceColumn) fields.sort((a, b) => compareNames(a.name, b.name));
    const tagColumns = tags.map((name) => ({ name, type: 'STRING', category: 'tag' }) as const);
    return { name: tableName, columns: [...tagColumns, ...fields], origin: unfold.length ? 'levels' : 'paths' };
  }

  private headOf({ device, schema, measurements }: DeviceRows): DeviceHead {
    const { model, treeOnly, unfold } = this.plan;
    if (!schema && model === 'table') return this.tableHead(device.path, measurements);
    if (!schema)
      return { device: { path: device.path, aligned: model ? model === 'aligned' : device.aligned }, measurements };
    if (this.tables.length) return { device, schema, measurements };
    if (treeOnly && !model) {
      const message = say.tablesAsDevices();
      this.task.notify(createNotice('info', 'table', message));
    }
    return {
      device: { path: pathOfTableDevice(schema, device.table!.tags, unfold), aligned: model !== 'tree' },
      measurements: measurements.map(({ name, type }) => ({ name: asMeasurement(name), type })),
    };
  }

  private tableHead(path: string, measurements: readonly Measurement[]): DeviceHead {
    const { unfold = [], tableName: name } = this.plan;
    const levels = splitPath(path).filter((level, at) => at > 0 || level !== 'root');
    if (unfold.length && levels.length > unfold.length)
      throw new TidescopeError(
        'usage',
        say.tooFewLevels({ device: path, needed: levels.length, given: unfold.length }),
      );
    const tags = unfold.length ? unfold.map((_, at) => levels[at] ?? null) : [path];
    return {
      device: tableDevice(name, tags),
      schema: this.newTable,
      measurements: measurements.map((stored) => this.columns.get(typedName(stored.name, stored.type))!),
    };
  }

  /** Reserves a converted device, and fails if another device has already been converted to the same one. */
  private claim(head: DeviceHead, source: string): DeviceHead {
    const other = this.sources.get(deviceKey(head.device));
    if (other !== undefined)
      throw new TidescopeError('unsupported', say.devicesCollide({ other, source, device: head.device.path }));
    this.sources.set(deviceKey(head.device), source);
    return head;
  }
}
