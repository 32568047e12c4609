// Forbids import cycles. Unlike the usual rules, it counts imports of types and imports on demand too.
import { statSync } from 'node:fs';
import { importsOf, sourcePath } from './source-files.mjs';

const cache = new Map();

/** An editor keeps the linter running while files change. */
function cachedImportsOf(file) {
  const key = `${statSync(file).mtimeMs} ${file}`;
  if (!cache.has(key)) cache.set(key, importsOf(file));
  return cache.get(key);
}

/** The shortest chain of imports that leads from a file back to it, if there is one. */
function findCycle(start, text) {
  const chains = importsOf(start, text).map((file) => [start, file]);
  const seen = new Set();
  for (const chain of chains) {
    const last = chain.at(-1);
    if (last === start) return chain;
    if (seen.has(last)) continue;
    seen.add(last);
    chains.push(...cachedImportsOf(last).map((file) => [...chain, file]));
  }
  return undefined;
}

export const noCycles = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program(node) {
      const cycle = findCycle(context.filename, context.sourceCode.text);
      if (cycle) context.report({ loc: node.loc.start, message: `Import cycle: ${cycle.map(sourcePath).join(' > ')}` });
    },
  }),
};
