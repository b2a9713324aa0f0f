import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports go from left to right only. */
const LAYERS = ['routes', 'http', 'features', 'storage', 'formats', 'platform', 'operations', 'domain'];

/** In every layer, a subject imports from those before it only. */
const SUBJECTS = [
  'urls',
  'domains',
  'workspaces',
  'rules',
  'links',
  'statistics',
  'visits',
  'abuse',
  'webhooks',
  'changes',
  'checks',
  'transfer',
  'operating',
];

const REDIS = { regex: '^(redis|@redis/.*)$', message: 'Only storage/ speaks to Redis.' };
const WEB = {
  regex: '^(@sveltejs/|\\$app/|node:http$|(.*/)?app$)',
  message: 'This layer knows neither HTTP nor the assembled app.',
};
const SERVER = { regex: '^node:|/server/', message: 'This code also runs in the browser.' };
const STORAGE = { regex: '/storage/', message: 'Go through a feature.' };

/** Selects the strings and templates that start with `pattern`, outside `sitePath`, `pathAbout` and comparisons. */
const bare = (pattern) =>
  `:matches(Literal[value=${pattern}], TemplateLiteral[quasis.0.value.raw=${pattern}])` +
  `:not(CallExpression[callee.name=/^(sitePath|pathAbout)$/] *, BinaryExpression[operator=/==/] > *, Property[key.name='id'] > *)`;
const ROOTED = String.raw`/^\x2f/`;
const URL_ATTRIBUTE = 'SvelteAttribute[key.name=/^(href|src|srcset|action|formaction|poster)$/]';
/** A path from the root leaves the site when Shrink is served under a path. */
const BARE_PATHS = [
  `${URL_ATTRIBUTE} > SvelteLiteral:first-child[value=${ROOTED}]`,
  `${URL_ATTRIBUTE} > SvelteMustacheTag:first-child > ${bare(ROOTED)}`,
  `:matches(CallExpression, NewExpression)[callee.name=/^(fetch|goto|pushState|replaceState|EventSource)$/] > ${bare(ROOTED)}`,
  `Property[key.name=/^(href|src|action)$/] > ${bare(ROOTED)}`,
  bare(String.raw`/^\x2f(-|api|preview)\x2f/`),
].map((selector) => ({ selector, message: 'Wrap this path in sitePath(), from $lib/ui/site-path.' }));

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const above = (layer) => ({
  regex: `/(${[...LAYERS.slice(0, LAYERS.indexOf(layer)), 'cli', 'ui'].join('|')})/`,
  message: `Imports go one way: ${LAYERS.join(' → ')}.`,
});

/** The subjects after `subject`, or all of them. */
const after = (subject) => ({
  regex: `^(\\$lib|\\.).*/(${SUBJECTS.slice(SUBJECTS.indexOf(subject) + 1).join('|')})/`,
  message: `A subject imports from those before it only: ${SUBJECTS.join(', ')}.`,
});

/** The rules of a layer that is cut by subject. The files at its top may know the subjects up to `top`. */
const bySubject = (folder, top, ...patterns) => [
  forbid([`${folder}/**`], ...patterns, after(top)),
  ...SUBJECTS.map((subject) => forbid([`${folder}/${subject}/**`], ...patterns, after(subject))),
];

export default ts.config(
  { ignores: ['build', '.staged', '.svelte-kit', 'data', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      // `resolve` knows only the build's base path. BARE_PATHS asks for `sitePath` in its place.
      'svelte/no-navigation-without-resolve': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/routes/**', 'src/lib/ui/**'],
    ignores: ['**/+server.ts', '**/*.server.ts', 'src/lib/ui/public-pages.ts'],
    rules: { 'no-restricted-syntax': ['error', ...BARE_PATHS] },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/lib/server/features/access/**', 'src/cli/**'],
    rules: {
      'no-restricted-properties': ['error', { property: 'admin', message: 'Ask can() in features/access.' }],
    },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  forbid(['src/routes/**', 'src/cli/**', 'src/*.ts'], REDIS, STORAGE),
  forbid(['src/lib/ui/**'], REDIS, SERVER),
  forbid(['src/lib/server/http/**'], above('http'), REDIS, STORAGE),
  bySubject('src/lib/server/features', 'links', above('features'), REDIS, WEB),
  // It names the types of what the use cases are given, and none of a use case.
  forbid(['src/lib/server/features/services.ts'], above('features'), REDIS, WEB, { regex: '^\\./' }),
  bySubject('src/lib/server/storage', 'urls', above('storage'), WEB),
  forbid(['src/lib/server/formats/**'], above('formats'), REDIS, WEB),
  forbid(['src/lib/server/operations/**'], above('operations'), REDIS, WEB),
  forbid(['src/lib/server/platform/**'], above('platform'), REDIS, WEB),
  bySubject('src/lib/domain', null, above('domain'), REDIS, WEB, SERVER),
);
