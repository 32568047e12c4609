// The library as another project has it: through its package.json, in a process of its own, and with its declarations.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { describe, expect, inject, it } from 'vitest';
import { libraryOptionsOf } from '../../src/api/options';
import { scratchFolder } from '../support/files';
import { makeProject, runProgram } from './support';

const project = makeProject(scratchFolder());
const run = (text, options?) => runProgram(project, text, options);
const printing = (stdout) => ({ status: 0, stdout, stderr: '' });
const EXAMPLES = [...readFileSync('docs/library.md', 'utf8').matchAll(/^```js\n([^]*?)^```\n\n```text\n([^]*?)^```/gm)];

it('runs every example of the manual, which prints what the page shows and nothing else', () => {
  expect(EXAMPLES).toHaveLength(readFileSync('docs/library.md', 'utf8').match(/^```js/gm).length);
  for (const [, program, output] of EXAMPLES) expect(run(program)).toEqual(printing(output));
});

it('exports two functions, to import and to require, and hides its files', () => {
  const program = `console.log(Object.keys(require('tidescope')));
    import('tidescope/dist/engine.js').catch(({ code }) => console.log(code));`;
  expect(run(program, { type: 'commonjs' })).toEqual(
    printing("[ 'convert', 'open' ]\nERR_PACKAGE_PATH_NOT_EXPORTED\n"),
  );
});

it('loads each of its modules, none of which needs Electron', () => {
  const folder = path.join(inject('bundle'), 'library');
  const modules = readdirSync(folder).flatMap((name) => (name.endsWith('.js') ? [path.join(folder, name)] : []));
  expect(modules.filter((file) => /(from |require\(|import\()"electron/.test(readFileSync(file, 'utf8')))).toEqual([]);
  expect(run(`for (const file of ${JSON.stringify(modules)}) await import(file);`)).toEqual(printing(''));
});

it('lets the process end after close, though queries were left half read, and leaves nothing behind', () => {
  const TMPDIR = path.join(project, 'temporary');
  mkdirSync(TMPDIR);
  const program = `import { readdirSync } from 'node:fs';
    import { convert, open } from 'tidescope';
    const signals = () => ['SIGINT', 'SIGTERM', 'uncaughtException'].map((name) => process.listenerCount(name));
    const before = String(signals());
    await convert('plant.tsfile', 'narrow.csv.gz', { form: 'narrow' });
    const { signal } = new AbortController();
    for (const file of ['plant.tsfile', 'narrow.csv.gz']) {
      const source = await open(file, { signal });
      const sql = 'select * from tsfile_table, range(100000)';
      const loops = [{ sql }, { partitions: 2 }, ...Array(12).fill({ form: 'narrow' })].map((options) =>
        source.query(options)[Symbol.asyncIterator]());
      await Promise.all(loops.map((loop) => loop.next()));
      await source.close();
      await loops[0].next().catch(({ code }) => console.log(code));
    }
    const left = readdirSync(process.env.TMPDIR, { recursive: true, withFileTypes: true }).filter((one) => one.isFile());
    console.log(left.length, String(signals()) === before);`;
  expect(run(program, { env: { TMPDIR } })).toEqual(printing('cancelled\ncancelled\n0 true\n'));
  expect(readdirSync(TMPDIR)).toEqual([]);
});

it('keeps to a source when the program changes its folder', () => {
  const program = `import { open } from 'tidescope';
    const source = await open('plant.*file');
    process.chdir('node_modules');
    for await (const batch of source.query({ timeZone: '+01:00' })) console.log(batch.numRows);
    await source.close();`;
  expect(run(program)).toEqual(printing('10080\n'));
});

describe('the declarations', () => {
  const MISTAKES = `import { convert, open } from 'tidescope';
    const source = await open('a', { form: 'tall' });
    await convert('a', 'b', { timezone: 'UTC' });
    for await (const batch of source.query()) batch.rowCount;`;
  const files = [...EXAMPLES.map(([, program]) => program), MISTAKES].map((text, at) => {
    const file = path.join(project, `example-${at}.ts`);
    writeFileSync(file, text);
    return file;
  });
  const program = ts.createProgram(files, {
    strict: true,
    useUnknownInCatchVariables: false,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    typeRoots: [path.resolve('node_modules/@types')],
    types: ['node'],
  });
  const declarations = program.getSourceFiles().find(({ fileName }) => fileName.endsWith('library/index.d.ts'));
  const complaintsOf = (file) =>
    program.getSemanticDiagnostics(file).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));

  it('accept the examples and refuse mistakes', () => {
    const sources = files.map((file) => program.getSourceFile(file));
    expect([declarations, ...sources.slice(0, -1)].flatMap(complaintsOf)).toEqual([]);
    expect(complaintsOf(sources.at(-1))).toEqual(
      ['tall', 'timezone', 'rowCount'].map((word) => expect.stringContaining(word)),
    );
  });

  it.each([
    ['OpenOptions', 'info'],
    ['QueryOptions', 'query'],
    ['SummaryOptions', 'summary'],
    ['DiffOptions', 'diff'],
    ['ConvertOptions', 'convert'],
  ])('give %s the options and choices of %s', (name, command) => {
    const checker = program.getTypeChecker();
    const symbol = checker
      .getExportsOfModule(checker.getSymbolAtLocation(declarations))
      .find((one) => one.name === name);
    const declared = checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .map((property) => {
        const { types } = checker.getTypeOfSymbol(property);
        const choices = types.filter((type) => type.isLiteral()).map(({ value }) => String(value));
        const isFlag = types.some((type) => type.flags & ts.TypeFlags.BooleanLiteral);
        // The command line checks the items of this list one by one.
        return [property.name, isFlag ? 'flag' : property.name === 'aggregate' ? [] : choices.sort()];
      });
    const offered = [...libraryOptionsOf(command)].map(([option, { value }]) => [
      option,
      value === undefined ? 'flag' : (Array.isArray(value) ? value : []).toSorted(),
    ]);
    expect(Object.fromEntries(declared)).toEqual({
      ...Object.fromEntries(offered),
      signal: [],
      onProgress: [],
      onNotice: [],
    });
  });
});
