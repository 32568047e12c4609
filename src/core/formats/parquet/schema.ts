// Parquet's schema as a tree, with the meaning of each leaf.
import type { SchemaElement, TimeUnit as ParquetUnit } from 'hyparquet';
import { TidescopeError } from '../../model/errors';
import { say } from '../../model/messages/columnar';
import { parseMessage, parsePrefix, schemaOfMessage } from '../arrow/schema';
import type { ArrowField } from '../arrow/schema';
import * as types from '../columnar/value-types';
import type { ValueType } from '../columnar/value-types';
import { Unsound } from '../columnar/unsound';

export interface SchemaNode {
  element: SchemaElement;
  children: SchemaNode[];
  /** The definition level at which this node is present. */
  definition: number;
  /** The repetition level that starts another item of the innermost list that this node is in. */
  repetition: number;
  /** The leaves at or below it, as positions among a row group's column chunks. */
  leaves: number[];
}

export interface Leaf {
  node: SchemaNode;
  type: ValueType;
}

const UNITS = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' } as const;
const MAX_DEPTH = 128;

export const isNested = ({ element }: SchemaNode): boolean =>
  !element.type || Boolean(element.num_children) || element.repetition_type === 'REPEATED';

/** The logical type, or the older converted type where there is none. */
export const annotationOf = (element: SchemaElement): string | undefined =>
  element.logical_type?.type ?? element.converted_type;

export function isUnsigned({ logical_type: logical, converted_type: converted }: SchemaElement): boolean {
  return logical?.type === 'INTEGER' ? !logical.isSigned : Boolean(converted?.startsWith('UINT'));
}

/** The converted types of times are all adjusted to UTC. */
export function timeDetails({ logical_type: logical, converted_type: converted }: SchemaElement): {
  unit: ParquetUnit;
  isAdjustedToUTC: boolean;
} {
  if (logical?.type === 'TIME' || logical?.type === 'TIMESTAMP') return logical;
  return { unit: converted?.endsWith('MILLIS') ? 'MILLIS' : 'MICROS', isAdjustedToUTC: true };
}

export function nestedType(element: SchemaElement): ValueType {
  if (annotationOf(element) !== 'VARIANT') return types.JSON_TYPE;
  return { ...types.JSON_TYPE, remark: say.isVariant() };
}

function physicalType(element: SchemaElement): ValueType {
  switch (element.type) {
    case 'INT32': {
      const { logical_type: logical, converted_type: converted } = element;
      const isWide = logical?.type === 'INTEGER' ? logical.bitWidth === 32 : converted === 'UINT_32';
      return isUnsigned(element) && isWide ? types.UINT32_TYPE : types.storedAs('INT32');
    }
    case 'INT64':
      return isUnsigned(element) ? types.UINT64_TYPE : types.storedAs('INT64');
    case 'BOOLEAN':
    case 'FLOAT':
    case 'DOUBLE':
      return types.storedAs(element.type);
    default:
      return types.storedAs('BLOB');
  }
}

/** Undefined where the annotation adds nothing to the physical type, or does not suit it. */
function annotatedType(element: SchemaElement): ValueType | undefined {
  const { type, type_length: width, logical_type: logical } = element;
  const isInteger = type === 'INT32' || type === 'INT64';
  const isFixed = type === 'FIXED_LEN_BYTE_ARRAY';
  const isBytes = isFixed || type === 'BYTE_ARRAY';
  const annotation = annotationOf(element) ?? '';
  const { unit, isAdjustedToUTC } = timeDetails(element);
  if (annotation === 'NULL') return types.NULL_TYPE;
  if (annotation === 'DECIMAL' && (isInteger || isBytes)) {
    const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    return types.decimalType(precision, scale, 'big');
  }
  if (annotation === 'DATE' && type === 'INT32') return types.dateType(1);
  if (annotation.startsWith('TIMESTAMP') && isInteger) return types.timestampType(UNITS[unit], isAdjustedToUTC);
  if (annotation.startsWith('TIME') && isInteger)
    return types.timeOfDayType(UNITS[unit], logical && isAdjustedToUTC ? '+00' : '');
  if (['STRING', 'UTF8', 'ENUM', 'JSON'].includes(annotation) && isBytes) return types.storedAs('STRING');
  if (annotation === 'UUID' && isFixed && width === 16) return types.UUID_TYPE;
  if (annotation === 'FLOAT16' && isFixed && width === 2) return types.HALF_FLOAT_TYPE;
  if (annotation === 'INTERVAL' && isFixed && width === 12)
    return types.intervalType((bytes) => [
      bytes.readUInt32LE(),
      bytes.readUInt32LE(4),
      BigInt(bytes.readUInt32LE(8)) * 1_000_000n,
    ]);
  return undefined;
}

/** The leaves of the schema that Arrow's writers add in base64. Only it tells a duration from an integer. */
function arrowLeaves(base64: string | undefined): ArrowField[] {
  if (base64 === undefined) return [];
  const flatten = (field: ArrowField): ArrowField[] =>
    field.children.length > 0 ? field.children.flatMap(flatten) : [field];
  try {
    const bytes = Buffer.from(base64, 'base64');
    return schemaOfMessage(parseMessage(bytes.subarray(parsePrefix(bytes).prefixBytes))).fields.flatMap(flatten);
  } catch {
    return [];
  }
}

export function parseSchema(
  elements: readonly SchemaElement[],
  arrowSchema: string | undefined,
): { columns: SchemaNode[]; leaves: Leaf[] } {
  const leaves: Leaf[] = [];
  let next = 1;
  function parseNode(parent: Pick<SchemaNode, 'definition' | 'repetition'>, depth: number): SchemaNode {
    const element = elements[next++];
    if (!element) throw new Unsound(say.schemaEndsEarly());
    if (depth > MAX_DEPTH) throw new TidescopeError('unsupported', say.schemaTooDeep({ limit: MAX_DEPTH }));
    const definition = parent.definition + Number(element.repetition_type !== 'REQUIRED');
    const repetition = parent.repetition + Number(element.repetition_type === 'REPEATED');
    const node: SchemaNode = { element, children: [], definition, repetition, leaves: [] };
    while (node.children.length < (element.num_children ?? 0)) node.children.push(parseNode(node, depth + 1));
    if (node.children.length > 0) return { ...node, leaves: node.children.flatMap((child) => child.leaves) };
    if (!element.type) throw new Unsound(say.noType({ name: element.name }));
    node.leaves.push(leaves.length);
    leaves.push({ node, type: annotatedType(element) ?? physicalType(element) });
    return node;
  }
  const columns: SchemaNode[] = [];
  while (columns.length < (elements[0].num_children ?? 0)) columns.push(parseNode({ definition: 0, repetition: 0 }, 0));

  const hints = arrowLeaves(arrowSchema);
  for (const [at, leaf] of hints.length === leaves.length ? leaves.entries() : []) {
    const { name, type } = hints[at];
    // The writers name the items of a list in different ways.
    const isSame = name === leaf.node.element.name || leaf.node.repetition > 0;
    if (isSame && leaf.type.field.type === 'INT64' && type.elapsed?.isTimeOfDay === false) leaf.type = type;
  }
  return { columns, leaves };
}
