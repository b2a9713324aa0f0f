/// <reference types="vitest/config" />
import { sveltekit } from '@sveltejs/kit/vite';
import tailwindcss from '@tailwindcss/vite';
import { defineConfig, type Plugin } from 'vite';
import { BUNDLED, SERVER_OUTPUT } from './scripts/bundling.js';

/**
 * SvelteKit keeps each request in an AsyncLocalStorage where there is one. On Node 20 its first use turns on
 * async hooks for the whole process, which every redirect then pays for. Only `getRequestEvent` after an
 * `await` needs it, so SvelteKit gets a module without it, as on the platforms that have none.
 */
function withoutAsyncHooks(): Plugin {
  const empty = '\0no-async-hooks';
  return {
    name: 'without-async-hooks',
    apply: 'build',
    enforce: 'pre',
    resolveId: (id, importer) =>
      id === 'node:async_hooks' && importer?.includes('@sveltejs/kit') ? empty : null,
    load: (id) => (id === empty ? 'export const AsyncLocalStorage = undefined;' : null),
  };
}

/**
 * Scripts and styles name each other and the fonts by relative paths, so that one build works under any base path.
 * SvelteKit's `paths.relative` would do that to the pages too, and a notice is served at any depth.
 */
function relativeBuiltFiles(): Plugin {
  return {
    name: 'relative-built-files',
    apply: 'build',
    config: {
      order: 'post',
      handler: () => ({
        experimental: { renderBuiltUrl: (file, { ssr }) => (ssr ? `/${file}` : { relative: true }) },
      }),
    },
  };
}

/**
 * Left alone, the home page's code is cut into some thirty pieces to share with other pages, and small files
 * compress badly. A module goes, with its imports, to the first chunk that matches it.
 */
const CHUNKS = [
  { name: 'svelte', test: /node_modules\/(svelte|clsx)\// },
  {
    name: 'shell',
    test: /kit\/src\/runtime\/(client\/(client|state)|app\/)|vite\/preload-helper|lib\/domain\/(urls\/(app-home|code)|result)\.ts|lib\/ui\/(AsToast|forms\/(Field|FormKey)|PageTitle|Toaster|visitor-zone)\.svelte|lib\/ui\/site-path\.ts|routes\/\+error\.svelte/,
  },
  {
    name: 'link-form',
    test: /lib\/ui\/\w+\/(ExpiryField|LinkOptions|submission)\.svelte|icons\/(arrow-right|eye-off|key-round|link|loader-circle|zap)\.svelte/,
  },
];

export default defineConfig({
  plugins: [withoutAsyncHooks(), tailwindcss(), sveltekit(), relativeBuiltFiles()],
  // Bundled here, and not later by the adapter, so that the plugin above sees its imports.
  ssr: { noExternal: ['@sveltejs/kit', ...(process.env.NODE_ENV === 'production' ? BUNDLED : [])] },
  // An inlined font would need `data:` in the content security policy.
  build: { assetsInlineLimit: 0 },
  environments: {
    ssr: { build: { rolldownOptions: { output: SERVER_OUTPUT } } },
    client: {
      build: {
        rolldownOptions: {
          output: {
            codeSplitting: {
              groups: CHUNKS,
            },
          },
        },
      },
    },
  },
  server: { watch: { ignored: ['**/data/**', '**/build/**'] }, fs: { allow: ['package.json'] } },
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/global-setup.ts',
    // More than a small machine has cores, since a test mostly waits for its servers.
    maxWorkers: 4,
    // A worker keeps its modules from file to file: loading them again took longer than many files' tests.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000 } },
  },
});
