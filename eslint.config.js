import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports go from left to right only. */
const LAYERS = ['routes', 'http', 'features', 'storage', 'platform', 'domain'];

const REDIS = { regex: '^(redis|@redis/.*)$', message: 'Only storage/ speaks to Redis.' };
const WEB = {
  regex: '^(@sveltejs/|\\$app/|node:http$|(.*/)?app$)',
  message: 'This layer knows neither HTTP nor the assembled app.',
};
const SERVER = { regex: '^node:|/server/', message: 'This code also runs in the browser.' };
const STORAGE = { regex: '/storage/', message: 'Go through a feature.' };

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const above = (layer) => ({
  regex: `/(${[...LAYERS.slice(0, LAYERS.indexOf(layer)), 'cli', 'ui'].join('|')})/`,
  message: `Imports go one way: ${LAYERS.join(' → ')}.`,
});

export default ts.config(
  { ignores: ['build', '.svelte-kit', 'data', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      // Shrink always lives at the root of its origin, so there is no base path to resolve.
      'svelte/no-navigation-without-resolve': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  forbid(['src/routes/**', 'src/cli/**', 'src/*.ts'], REDIS, STORAGE),
  forbid(['src/lib/ui/**'], REDIS, SERVER),
  forbid(['src/lib/server/http/**'], above('http'), REDIS, STORAGE),
  forbid(['src/lib/server/features/**'], above('features'), REDIS, WEB),
  forbid(['src/lib/server/storage/**'], above('storage'), WEB),
  forbid(['src/lib/server/platform/**'], above('platform'), REDIS, WEB),
  forbid(['src/lib/domain/**'], above('domain'), REDIS, WEB, SERVER),
);
