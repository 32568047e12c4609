// What the project's own lint rules need to know about the files below src.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

export const SOURCE = path.resolve(import.meta.dirname, '../src');

/** A file's path below src, with forward slashes and without its extension. */
export const sourcePath = (file) =>
  path
    .relative(SOURCE, file)
    .replaceAll(path.sep, '/')
    .replace(/\.tsx?$/, '');

/** As a registry loads a kind's code: import(`./${kind}/source.ts`). */
const FOLDER_IMPORT = /import\(`\.\/\$\{[\w.]+\}\/([\w.-]+)`\)/g;

/** The source files that a file imports in any way: for values, for types, or on demand. */
export function importsOf(file, text = readFileSync(file, 'utf8')) {
  const folder = path.dirname(file);
  const named = ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) => ['.ts', '.tsx'].map((extension) => path.resolve(folder, fileName + extension)));
  const byPattern = [...text.matchAll(FOLDER_IMPORT)].flatMap(([, name]) =>
    readdirSync(folder).map((kind) => path.join(folder, kind, name)),
  );
  return [...new Set([...named, ...byPattern])].filter(existsSync);
}

/** The catalog imports nothing but types, so it runs by itself once they are stripped. */
export function loadCatalog() {
  const text = readFileSync(path.join(SOURCE, 'core/model/catalog.ts'), 'utf8');
  const script = ts.transpile(text, { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ESNext });
  return import(`data:text/javascript,${encodeURIComponent(script)}`);
}
