import type { TableSchema } from '../../model/series';
import { COLUMN_CATEGORY, COMPRESSOR_CODE, ENCODING_CODE, TYPE_CODE } from '../codes';
import type { ValueType } from '../codes';
import type { ByteWriter } from './byte-writer';
import type { ChunkSettings } from './chunk';
import { encodingFor } from './encoders';

/** The properties with which Apache's Java library marks a file that is not encrypted. */
const UNENCRYPTED = [
  ['encryptLevel', '0'],
  ['encryptType', 'org.apache.tsfile.encrypt.UNENCRYPTED'],
  ['encryptKey', ''],
];

export function writeSchemas(out: ByteWriter, tables: readonly TableSchema[], settings: ChunkSettings): void {
  out.uvar(tables.length);
  for (const { name, columns } of tables) {
    out.varString(name).uvar(columns.length);
    for (const column of columns) {
      const type = column.type as ValueType;
      const encoding = column.category === 'tag' ? 'PLAIN' : encodingFor(type, settings.encoding);
      out
        .intString(column.name)
        .u8(TYPE_CODE[type])
        .u8(ENCODING_CODE[encoding])
        .u8(COMPRESSOR_CODE[settings.compressor]);
      // The first number says that the column has no properties.
      out.i32(0).i32(COLUMN_CATEGORY[column.category]);
    }
  }
}

export function writeProperties(out: ByteWriter, tables: readonly TableSchema[], others: readonly string[][]): void {
  const origins = tables.flatMap(({ name, origin }) => (origin ? [[`tidescope.origin.${name}`, origin]] : []));
  // A time column's name is stored as a property, because older readers fail on a schema that has the category TIME.
  const timeNames = tables.flatMap(({ name, timeName }) => (timeName ? [[`tidescope.time.${name}`, timeName]] : []));
  const properties = [...UNENCRYPTED, ...origins, ...timeNames, ...others];
  out.svar(properties.length);
  for (const [key, value] of properties) out.varString(key).varString(value);
}
