import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noCycles } from './scripts/eslint-cycles.mjs';
import { kindNames } from './scripts/eslint-kinds.mjs';
import { layers } from './scripts/eslint-layers.mjs';

export default tseslint.config(
  { ignores: ['dist', 'out', 'release', 'test-results', 'playwright-report', 'test/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { tidescope: { rules: { layers, 'no-cycles': noCycles, 'kind-names': kindNames } } },
    rules: {
      'tidescope/layers': 'error',
      'tidescope/no-cycles': 'error',
      'tidescope/kind-names': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['src/renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
