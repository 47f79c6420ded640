'use strict';

const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const { createTypeScriptImportResolver } = require('eslint-import-resolver-typescript');
const imports = require('eslint-plugin-import-x');
const globals = require('globals');
const typescript = require('typescript-eslint');
const tasks = require('./scripts/eslint/tasks.js');

/** The folders of lib/, from the bottom up. Those in one list know nothing of each other. */
const LAYERS = [
  ['core'],
  ['ops'],
  ['formats'],
  ['construct', 'show'],
  ['io', 'linalg'],
  ['csgraph', 'ml'],
  ['cli'],
];

const noUpwardImports = LAYERS.flatMap((layer, height) =>
  layer.map((folder) => ({
    target: `lib/${folder}`,
    from: LAYERS.slice(height)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => `lib/${other}`),
  })),
).filter(({ from }) => from.length > 0);

/** What may block although it is not a public function or member. */
const MAY_BLOCK = {
  // The pairing of the two forms, and the fast path of small products.
  'lib/core/procedure.ts': ['*'],
  'lib/ops/small-product.ts': ['*'],
  // These make public methods and functions.
  'lib/formats/filled.ts': ['defineMethod'],
  'lib/formats/registry.ts': ['defineFormat'],
  'lib/linalg/iterative.ts': ['blocking', 'background'],
  // The ends of public members: the indices of an array keep their width, or get the one asked for.
  'lib/formats/members/facts.ts': ['replace'],
  'lib/formats/indexed-base.ts': ['inIndexType'],
  // These run inside a step, where nothing can be yielded.
  'lib/io/gzip.ts': ['inflateNow', 'inflateLater'],
  'lib/linalg/operator-call.ts': ['taskCallback'],
};

module.exports = defineConfig(
  { ignores: ['build', 'dist', 'prebuilds'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'tsconfig.tools.json'] } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-invalid-void-type': ['error', { allowAsThisParameter: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['lib/**/*.ts'],
    plugins: { imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'imports/no-cycle': ['error', { ignoreExternal: true }],
      'imports/no-restricted-paths': ['error', { zones: noUpwardImports }],
    },
  },
  {
    files: ['lib/**/*.ts'],
    // The command line is a user of the library.
    ignores: ['lib/cli/**'],
    plugins: { nonzero: { rules: { tasks } } },
    rules: { 'nonzero/tasks': ['error', MAY_BLOCK] },
  },
  {
    files: ['lib/{core,ops,construct}/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':function :function[generator=true]',
          message:
            'Making a generator function is too slow for small calls. Move it out, or use andThen',
        },
      ],
    },
  },
);
