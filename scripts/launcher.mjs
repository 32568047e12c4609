#!/usr/bin/env node
// The build copies this file to the name of each entry, such as dist/cli.js. It runs the bundle of the same name.
// One script with a code cache loads in a fraction of the time of the same code as modules.

// Importing these would also load all that they export lazily, such as streams.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const path = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const bundle = path.join(import.meta.dirname, 'bundles', path.basename(import.meta.filename));
// A cache suits only the V8 that made it. Any other, such as Electron's, compiles the script.
const cache = `${bundle}.${process.versions.v8}-${process.arch}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const run = new Script(readFileSync(bundle, 'utf8'), { filename: bundle, cachedData }).runInThisContext();
const entry = { exports: {} };
run(createRequire(import.meta.url), entry, import.meta.url);
// The packaged app ends when its import of the command line has finished.
await entry.exports.finished;
