// The import rules of docs/architecture.md as a lint rule.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { SOURCE, sourcePath } from './source-files.mjs';

const BASE = ['core/model', 'core/kernels', 'core/storage'];
const FORMAT = [...BASE, 'core/threads', 'core/table', 'core/sql', 'core/formats/text', 'core/formats/columnar'];
const CONNECTOR = [...BASE, 'core/threads', 'core/table', 'core/export', 'core/connectors'];
const ABOVE_CONNECTORS = [...BASE, 'core/table', 'core/sql', 'core/export', 'core/connectors'];
const ABOVE_ENGINE = [...ABOVE_CONNECTORS, 'core/engine'];
const REGISTRIES = ['core/connectors/registry', 'core/export/run-export'];

/**
 * What each layer may import besides itself and its own client. A file belongs to the first layer that holds it, so an inner folder comes
 * before its parent. A star stands for any one folder, and each such folder is a layer of its own. Where a layer is
 * named without a star, the folders that a star has split off it are not meant.
 */
const MAY_IMPORT = {
  'core/model': [],
  'core/kernels': ['core/model'],
  'core/storage/webhdfs': [...BASE, 'core/storage/hdfs'],
  'core/storage/*': BASE,
  'core/storage': ['core/model', 'core/kernels'],
  'core/threads': BASE,
  'core/tsfile': BASE,
  'core/table': BASE,
  'core/sql': [...BASE, 'core/table', 'core/threads'],

  // JSON and workbooks are read by way of CSV, and Parquet files carry an Arrow schema.
  'core/formats/json': [...FORMAT, 'core/formats', 'core/formats/csv'],
  'core/formats/jsonl': [...FORMAT, 'core/formats', 'core/formats/json'],
  'core/formats/xlsx': [...FORMAT, 'core/formats', 'core/formats/csv'],
  'core/formats/parquet': [...FORMAT, 'core/formats', 'core/formats/arrow'],
  'core/formats/*': [...FORMAT, 'core/formats'],
  'core/formats': [...BASE, 'core/table'],

  'core/export/run-export': [...BASE, 'core/export', 'core/formats', 'core/connectors/registry'],
  'core/export': [...BASE, 'core/table'],

  'core/connectors/*/client': BASE,
  'core/connectors/tsfile': [...CONNECTOR, 'core/tsfile'],
  // IoTDB is sent its rows in order, which the sorter of the TsFile writer sees to.
  'core/connectors/iotdb': [...CONNECTOR, 'core/tsfile'],
  'core/connectors/flat': [...CONNECTOR, 'core/formats', 'core/formats/text'],
  'core/connectors/*': CONNECTOR,
  'core/connectors/registry': ['core/model', 'core/connectors', 'core/connectors/flat'],
  'core/connectors': [...BASE, 'core/table', 'core/export'],

  // Rows pass to and from Spark as Arrow.
  'core/spark/client': BASE,
  'core/spark': [...ABOVE_CONNECTORS, ...REGISTRIES, 'core/formats/arrow'],
  'core/cluster': ['core/model', 'core/connectors', 'core/spark'],

  // A formula's expression is evaluated by DuckDB.
  'core/analysis/formulas': [...ABOVE_CONNECTORS, 'core/analysis'],
  'core/analysis': [...BASE, 'core/table', 'core/export', 'core/connectors'],

  'core/engine': [
    ...ABOVE_CONNECTORS,
    ...REGISTRIES,
    'core/analysis',
    'core/analysis/formulas',
    'core/connectors/flat',
    'core/cluster',
  ],

  commands: ABOVE_ENGINE,
  api: [...ABOVE_ENGINE, 'commands', 'core/formats/arrow'],
  cli: [...ABOVE_ENGINE, ...REGISTRIES, 'commands', 'core/formats', 'core/formats/arrow', 'core/spark'],
  main: ['core/model', 'core/storage', 'core/engine'],
  renderer: ['core/model'],
};
const WITHOUT_NODE = ['core/model', 'renderer'];

/** The layer of a path below src, with its stars filled in, and what it may import. */
function layerOf(file) {
  for (const [pattern, allowed] of Object.entries(MAY_IMPORT)) {
    const end = pattern.endsWith('*') ? '(?=/)' : '(?=/|$)';
    const name = new RegExp(`^${pattern.replace('*', '[^/]+')}${end}`).exec(file)?.[0];
    if (name) return { name, allowed };
  }
  return undefined;
}

function mayImport(layer, importer, specifier) {
  if (specifier === 'electron') return layer.name === 'main';
  if (isBuiltin(specifier)) return !WITHOUT_NODE.includes(layer.name);
  if (!specifier.startsWith('.')) return true;
  const file = path.resolve(path.dirname(importer), specifier);
  if (!file.startsWith(SOURCE + path.sep)) return true;
  const name = layerOf(sourcePath(file))?.name ?? '';
  return [layer.name, `${layer.name}/client`, ...layer.allowed].includes(name);
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const layer = layerOf(sourcePath(context.filename));
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      if (!layer) context.report({ node: source, message: 'This file belongs to no layer.' });
      else if (!mayImport(layer, context.filename, source.value))
        context.report({ node: source, message: `${layer.name} may not import this.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType': check };
  },
};
