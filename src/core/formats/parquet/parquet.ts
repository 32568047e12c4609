// Parquet files, through DuckDB. Our own types and roles travel in the file's key-value metadata.
import { chmod, constants, copyFile, open } from 'node:fs/promises';
import path from 'node:path';
import { TidescopeError } from '../../model/errors';
import type { Task } from '../../model/task';
import { VECTOR_KIND } from '../../model/types';
import type { Field } from '../../model/types';
import { valueText } from '../../model/value-text';
import type { Batch } from '../../model/vector';
import { scratchPath } from '../../storage/scratch';
import { runStatement } from '../../sql/run';
import type { Running, Statement } from '../../sql/run';
import { quoteName, quoteString } from '../../sql/tokens';

const METADATA_KEY = 'tidescope.fields';
/** The logical type "timestamp, adjusted to UTC, in nanoseconds" in Thrift's compact protocol; byte 1 is the flag. */
const ZONED_NANOSECONDS = Buffer.from('8c111c3c000000', 'hex');
const COMPACT_FALSE = 0x12;

export interface ParquetFile {
  fields: Field[];
  rowCount: number;
  batches(task?: Task): AsyncIterable<Batch>;
}

const start = (sql: string, task: Task, tables: Statement['tables'] = []): Promise<Running> =>
  runStatement({ sql, setUp: [], tables, trusted: true, prune: false }, task);

async function textRows({ fields, batches }: Running): Promise<(string | null)[][]> {
  const rows = [];
  for await (const { length, vectors } of batches)
    for (let row = 0; row < length; row++)
      rows.push(vectors.map((vector, at) => valueText(fields[at].type, vector, row)));
  return rows;
}

function fileFault(code: 'io' | 'corrupt', start: string, cause: unknown): unknown {
  if (!(cause instanceof TidescopeError) || cause.code !== 'sql') return cause;
  return new TidescopeError(code, `${start}: ${cause.message.replace(/^[\w ]+ error: /, '')}`, { cause });
}

/** DuckDB cuts zoned nanosecond times to microseconds. In a copy where they are marked zoneless it keeps every digit. */
async function copyWithoutZones(localPath: string): Promise<string> {
  const copy = scratchPath('.parquet');
  await copyFile(localPath, copy, constants.COPYFILE_FICLONE);
  await chmod(copy, 0o600);
  const file = await open(copy, 'r+');
  try {
    const { size } = await file.stat();
    const footerBytes = (await file.read(Buffer.alloc(4), 0, 4, size - 8)).buffer.readUInt32LE();
    const { buffer: footer } = await file.read(Buffer.alloc(footerBytes), 0, footerBytes, size - 8 - footerBytes);
    for (let at = 0; (at = footer.indexOf(ZONED_NANOSECONDS, at)) >= 0;) footer[at + 1] = COMPACT_FALSE;
    await file.write(footer, 0, footerBytes, size - 8 - footerBytes);
  } finally {
    await file.close();
  }
  return copy;
}

function savedFields(json: string | null, found: Field[]): Field[] | undefined {
  try {
    const saved = JSON.parse(json ?? '') as Field[];
    const fits = (field: Field, at: number): boolean =>
      VECTOR_KIND[field.type] === VECTOR_KIND[found[at].type] &&
      found[at].name.startsWith(field.name) &&
      field.unit === found[at].unit;
    // Another program may have changed the columns and kept the metadata.
    return saved.length === found.length && saved.every(fits) ? saved : undefined;
  } catch {
    return undefined;
  }
}

/** DuckDB reads every path as a glob. */
const literalPath = (file: string): string => quoteString(path.resolve(file).replace(/[*?[]/g, '[$&]'));

export async function readParquet(localPath: string, task: Task): Promise<ParquetFile> {
  const fault = (error: unknown): unknown =>
    fileFault('corrupt', `${path.basename(localPath)} is not a sound Parquet file`, error);
  const ask = async (sql: string): Promise<(string | null)[][]> => textRows(await start(sql, task));
  try {
    const file = literalPath(localPath);
    const [[rowCount, saved], ...stamps] = await ask(`
      select * exclude (part) from (
        select 0 part, num_rows::varchar, (select decode(any_value(value)) from parquet_kv_metadata(${file}) where key = '${METADATA_KEY}') from parquet_file_metadata(${file})
        union all select 1, name, coalesce(logical_type, converted_type) from parquet_schema(${file}) where coalesce(logical_type, converted_type) ilike 'timestamp%'
      ) order by part`);
    const kinds = new Map(stamps as [string, string][]);
    const isZoned = (name: string): boolean => /isAdjustedToUTC=1|^TIMESTAMP_/.test(kinds.get(name) ?? '');
    const hasUnit = (name: string, unit: string): boolean =>
      new RegExp(`${unit}(=(?!<null>)|$)`).test(kinds.get(name) ?? '');
    const needsCopy = [...kinds.keys()].some((name) => isZoned(name) && hasUnit(name, 'NANOS'));
    const from = `read_parquet(${needsCopy ? literalPath(await copyWithoutZones(localPath)) : file}, hive_partitioning = false)`;
    const probe = await start(`from ${from} limit 0`, task);
    await textRows(probe);
    // DuckDB widens milliseconds to microseconds.
    const inMs = (field: Field): boolean => field.type === 'TIMESTAMP' && hasUnit(field.name, 'MILLIS');
    const found = probe.fields.map((field): Field =>
      field.type === 'TIMESTAMP'
        ? { ...field, unit: inMs(field) ? 'ms' : field.unit, zoneless: field.zoneless && !isZoned(field.name) }
        : field,
    );
    const list = probe.fields.map((field) =>
      inMs(field) ? `epoch_ms(${quoteName(field.name)})` : quoteName(field.name),
    );
    return {
      fields: savedFields(saved, found) ?? found,
      rowCount: Number(rowCount),
      async *batches(own = task) {
        try {
          yield* (await start(`select ${list.join(', ')} from ${from}`, own)).batches;
        } catch (error) {
          throw fault(error);
        }
      },
    };
  } catch (error) {
    throw fault(error);
  }
}
