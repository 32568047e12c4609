// The import rules of docs/architecture.md as a lint rule.
import { isBuiltin } from 'node:module';
import path from 'node:path';

const SOURCE = path.resolve(import.meta.dirname, '../src');
const BASE = ['core/model', 'core/kernels', 'core/storage'];
const MAY_IMPORT = {
  'core/model': [],
  'core/kernels': ['core/model'],
  'core/storage': ['core/model', 'core/kernels'],
  'core/tsfile': BASE,
  'core/connectors/iotdb/client': BASE,
  'core/connectors/dolphindb/client': BASE,
  'core/spark/client': BASE,
  'core/table': BASE,
  'core/threads': BASE,
  'core/sql': [...BASE, 'core/table', 'core/threads'],
  'core/formats': [...BASE, 'core/table', 'core/sql', 'core/threads'],
  'core/export': ['core'],
  'core/connectors': ['core'],
  'core/spark': ['core'],
  'core/engine': ['core'],
  'core/cluster.ts': ['core'],
  main: ['core'],
  cli: ['core'],
  renderer: ['core/model'],
};
const WITHOUT_NODE = ['core/model', 'renderer'];

const within = (file, folder) => !path.relative(path.join(SOURCE, folder), file).startsWith('..');

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const layer = Object.keys(MAY_IMPORT).find((name) => within(context.filename, name));
    const allows = (name) => {
      if (name === 'electron') return layer === 'main';
      if (isBuiltin(name)) return !WITHOUT_NODE.includes(layer);
      if (!name.startsWith('.')) return true;
      const file = path.resolve(path.dirname(context.filename), name);
      return !within(file, '.') || [layer, ...MAY_IMPORT[layer]].some((folder) => within(file, folder));
    };
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      if (!layer) context.report({ node: source, message: 'This file belongs to no layer.' });
      else if (!allows(source.value)) context.report({ node: source, message: `${layer} may not import this.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
