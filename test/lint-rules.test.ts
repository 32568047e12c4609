// The project's own lint rules, each shown to refuse what it is for.
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';

// These rules need no types. With them, the parser would in CI read the file on disk instead of the given text.
const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

it.each([
  ['src/core/engine/engine.ts', "import '../connectors/tsfile/source';", ['layers']],
  ['src/core/connectors/dolphindb/tree.ts', "import '../iotdb/source';", ['layers']],
  ['src/core/connectors/dolphindb/tree.ts', "import './client/types';", []],
  ['src/renderer/main.tsx', "import 'node:fs';", ['layers']],
  ['src/core/model/time.ts', "export type { Selection } from './selection';", ['no-cycles']],
  ['src/core/connectors/iotdb/source.ts', "import '../registry';", ['no-cycles', 'layers']],
  ['src/cli/run.ts', "export const is = (kind: string): boolean => kind === 'iotdb';", ['kind-names']],
  ['src/cli/run.ts', "export const onSpark = 'a'.startsWith('sc://');", ['kind-names']],
  ['src/cli/run.ts', 'export const ending = /\\.(feather|txt)$/;', ['kind-names']],
  ['src/core/engine/spool.ts', 'export const isSpark = false;', ['kind-names']],
  ['src/core/connectors/iotdb/tree.ts', "export const kind = 'iotdb';", []],
])('in %s, %s breaks %j', async (filePath, code, rules) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  const broken = messages.flatMap(({ ruleId }) => /^tidescope\/(.*)/.exec(ruleId)?.[1] ?? []);
  expect(broken).toEqual(rules);
});
