// Bundles everything that runs without a window into one folder (dist, or the first argument): the command line,
// the engine's utility process and its worker threads. `dependencies` stay outside; `devDependencies` are bundled.
import { build } from 'esbuild';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const outdir = path.resolve(root, process.argv[2] ?? 'dist');
const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const entries = {
  cli: 'src/cli/main.ts',
  engine: 'src/main/engine-process.ts',
  'scan-worker': 'src/core/connectors/tsfile/scan-worker.ts',
  'format-worker': 'src/core/formats/text/format-worker.ts',
  'csv-worker': 'src/core/formats/csv/csv-worker.ts',
  'sql-worker': 'src/core/sql/sql-worker.ts',
};

/** Thrift and its integers call `new Buffer()`. Node warns of that in any code outside node_modules, such as a bundle. */
const withoutBufferConstructor = {
  name: 'without-buffer-constructor',
  setup(bundler) {
    const maker = "function makeBuffer(x, y) { return typeof x === 'number' ? Buffer.alloc(x) : Buffer.from(x, y); }";
    bundler.onLoad({ filter: /node_modules[\\/](thrift|node-int64)[\\/].*\.js$/ }, ({ path: file }) => ({
      contents: `${readFileSync(file, 'utf8').replaceAll('new Buffer(', 'makeBuffer(')}\n${maker}`,
    }));
  },
};

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: entries,
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  tsconfig: 'tsconfig.node.json',
  mainFields: ['module', 'main'],
  external: [...Object.keys(manifest.dependencies), 'electron'],
  loader: { '.proto': 'text', '.thrift': 'text' },
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [withoutBufferConstructor],
  logLevel: 'warning',
});
// In a package this folder stands alone.
writeFileSync(path.join(outdir, 'package.json'), '{ "type": "module" }\n');
