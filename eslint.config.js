import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noCycles } from './scripts/eslint-cycles.mjs';
import { kindNames } from './scripts/eslint-kinds.mjs';
import { layers } from './scripts/eslint-layers.mjs';

const PLAIN_STYLE = {
  'no-sequences': ['error', { allowInParentheses: false }],
  'no-nested-ternary': 'error',
  'no-return-assign': ['error', 'always'],
  'no-multi-assign': 'error',
  'no-restricted-syntax': [
    'error',
    {
      selector:
        'AssignmentExpression:not(ExpressionStatement > *, ForStatement > .init, ForStatement > .update, ForStatement > SequenceExpression > *)',
      message: 'Make this assignment a statement of its own.',
    },
  ],
};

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
    files: ['src/**/*.{ts,tsx}'],
    // The kernels are AssemblyScript, whose types TypeScript does not know.
    ignores: ['src/core/kernels/assembly/**'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: { project: ['tsconfig.node.json', 'tsconfig.web.json'], tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      ...PLAIN_STYLE,
      // A function is often async only to fit an interface, and so that what it throws becomes a rejection.
      '@typescript-eslint/require-await': 'off',
      // What a `catch` has caught may be passed on as it is.
      '@typescript-eslint/prefer-promise-reject-errors': [
        'error',
        { allowThrowingAny: true, allowThrowingUnknown: true },
      ],
      // Our interfaces write callbacks as methods, and this rule would object wherever one is passed on.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  {
    files: ['src/renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
