// Bundles everything that runs without a window into one folder (dist, or the first argument): the command line,
// the engine's utility process, its worker threads and the library. `dependencies` stay outside; `devDependencies` are
// bundled. Each program becomes a script in `bundles`, with V8's code cache beside it, and a copy of launcher.mjs that
// runs it. The library is ordinary modules in `library`.
import { build } from 'esbuild';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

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

const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  tsconfig: 'tsconfig.node.json',
  mainFields: ['module', 'main'],
  loader: { '.proto': 'text', '.thrift': 'text' },
  // The code finds the worker threads beside this file's URL.
  define: { 'import.meta.url': 'launcherUrl' },
  plugins: [withoutBufferConstructor],
  logLevel: 'warning',
};
const dependencies = Object.keys(manifest.dependencies);

rmSync(outdir, { recursive: true, force: true });
await build({
  ...shared,
  entryPoints: entries,
  outdir: path.join(outdir, 'bundles'),
  format: 'cjs',
  // Only the library must share Arrow with its user. The programs start sooner with a copy of their own.
  external: [...dependencies.filter((name) => name !== 'apache-arrow'), 'electron'],
  // A script has neither import() nor import.meta. Its value is the function that the launcher calls.
  supported: { 'dynamic-import': false },
  banner: { js: "(function (require, module, launcherUrl) { 'use strict';" },
  footer: { js: '})' },
});
await build({
  ...shared,
  entryPoints: ['src/api/index.ts'],
  outdir: path.join(outdir, 'library'),
  format: 'esm',
  splitting: true,
  external: dependencies,
  // The CommonJS packages that are bundled need a `require` for Node's own modules. Some have a `URL` of their own.
  banner: {
    js: `const launcherUrl = new globalThis.URL('../cli.js', import.meta.url).href;
const require = globalThis.process.getBuiltinModule('node:module').createRequire(launcherUrl);`,
  },
});
copyFileSync(path.join(root, 'src/api/types.d.ts'), path.join(outdir, 'library/index.d.ts'));
for (const name of Object.keys(entries)) {
  const bundle = path.join(outdir, 'bundles', `${name}.js`);
  const cache = new Script(readFileSync(bundle, 'utf8'), { filename: bundle }).createCachedData();
  writeFileSync(`${bundle}.${process.versions.v8}-${process.arch}.cache`, cache);
  copyFileSync(path.join(import.meta.dirname, 'launcher.mjs'), path.join(outdir, `${name}.js`));
}
// In a package this folder stands alone.
writeFileSync(path.join(outdir, 'package.json'), '{ "type": "module" }\n');
