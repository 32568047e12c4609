// Fits names and types to what Apache's readers of each format version accept.
import { deviceKey, tableDevice } from '../../model/device-rows';
import { TidescopeError } from '../../model/errors';
import type { Message } from '../../model/message';
import { say } from '../../model/messages/tsfile';
import { isQuoted, quoteLevel, splitPath, storedColumnNames } from '../../model/paths';
import type { DeviceRows, TableSchema } from '../../model/series';
import { createNotice } from '../../model/task';
import type { Task } from '../../model/task';
import type { DataType } from '../../model/types';
import { valueText } from '../../model/value-text';
import { vectorOf } from '../../model/vector';
import type { Vector } from '../../model/vector';
import { TreeNames } from './tree-names';

type Head = Omit<DeviceRows, 'times' | 'vectors'>;

const V3_TYPES: Partial<Record<DataType, [type: DataType, remark?: Message]>> = {
  STRING: ['TEXT'],
  TIMESTAMP: ['INT64'],
  DATE: ['INT32', say.asDateNumber()],
  BLOB: ['TEXT', say.asHexadecimal()],
};

/** A level that the path parser of TsFile 1.x takes without backquotes. It parses every path that it lists. */
const isBareLevel = (level: string): boolean =>
  /^[\w:@#${}\u2E80-\u9FFF]+$/.test(level) && !/^\d+([eE]\d+)?$/.test(level);

const blobsAsText = (vector: Vector): Vector =>
  vectorOf(
    'bytes',
    Array.from({ length: vector.length }, (_, row) => valueText('BLOB', vector, row)),
  );

export class Adapter {
  readonly treeNames = new TreeNames();
  private readonly heads = new Map<string, Head>();
  private readonly models = new Set<'tree' | 'table'>();
  private readonly originals = new Map<string, string>();
  private readonly schemas = new Map<string, { schema: TableSchema; names: Map<string, string> }>();

  constructor(
    private readonly version: 3 | 4,
    private readonly task: Task,
  ) {}

  rows(rows: DeviceRows): DeviceRows {
    const key = deviceKey(rows.device);
    if (!this.heads.has(key)) this.heads.set(key, this.headOf(rows));
    const isLostBlob = (column: number): boolean => this.version === 3 && rows.measurements[column].type === 'BLOB';
    const vectors = rows.vectors.map((vector, column) => (isLostBlob(column) ? blobsAsText(vector) : vector));
    return { ...this.heads.get(key)!, times: rows.times, vectors };
  }

  /** Apache's libraries look up tables and columns in lower case only. */
  schema(schema: TableSchema): TableSchema {
    const known = this.schemas.get(schema.name);
    if (known) return known.schema;
    const names = storedColumnNames(schema.columns.map(({ name }) => name));
    const columns = schema.columns.map((column, at) => {
      const [name, lower] = [names[at], column.name.toLowerCase()];
      if (name !== lower) this.notifyOfChange(say.columnRenamed({ lower, original: column.name, name }));
      else if (name !== column.name) this.notifyOfChange(say.lowerCaseNames());
      return { ...column, name };
    });
    const lowerName = schema.name.toLowerCase();
    const name = this.claim(lowerName.replace(/^root\./, 'root_'), schema.name);
    if (name !== lowerName) this.notifyOfChange(say.tableRenamed({ original: schema.name, name }));
    const adapted = { ...schema, name, columns };
    this.schemas.set(schema.name, {
      schema: adapted,
      names: new Map(schema.columns.map(({ name }, at) => [name, columns[at].name])),
    });
    return adapted;
  }

  private headOf(rows: DeviceRows): Head {
    this.models.add(rows.schema ? 'table' : 'tree');
    if (this.models.size > 1) this.notifyOfChange(say.bothModels());
    if (rows.schema) return this.tableHead(rows);
    return this.version === 3 ? this.v3Head(rows) : this.v4Head(rows);
  }

  private v4Head({ device, measurements }: DeviceRows): Head {
    const { path, names } = this.treeNames.store(
      device.path,
      measurements.map(({ name }) => name),
    );
    return {
      device: { ...device, path },
      measurements: measurements.map(({ type }, at) => ({ name: names[at], type })),
    };
  }

  private tableHead({ device, schema: original, measurements }: DeviceRows): Head {
    const schema = this.schema(original!);
    const { names } = this.schemas.get(original!.name)!;
    const { tags } = device.table!;
    return {
      device: tableDevice(schema.name, tags),
      schema,
      measurements: measurements.map(({ name, type }) => ({ name: names.get(name) ?? name.toLowerCase(), type })),
    };
  }

  private v3Head({ device, measurements }: DeviceRows): Head {
    const legalName = (level: string): string => {
      if (isBareLevel(level) || isQuoted(level)) return level;
      this.notifyOfChange(say.backquotedNames());
      return quoteLevel(level);
    };
    const path = this.claim(splitPath(device.path).map(legalName).join('.'), device.path);
    return {
      device: { ...device, path },
      measurements: measurements.map(({ name, type }) => {
        const [older, remark] = V3_TYPES[type] ?? [type];
        if (older !== type) this.notifyOfChange(say.olderType({ type, older, remark }));
        this.claim(`${path}.${legalName(name)}`, `${device.path}.${name}`);
        return { name: legalName(name), type: older };
      }),
    };
  }

  /** Reserves a stored name, and fails if a different original name has already been given it. */
  private claim(name: string, original: string): string {
    const other = this.originals.get(name) ?? original;
    if (other !== original) throw new TidescopeError('unsupported', say.sameName({ other, original, name }));
    this.originals.set(name, original);
    return name;
  }

  private notifyOfChange(message: Message): void {
    this.task.notify(createNotice('info', 'types', message));
  }
}
