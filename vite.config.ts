import { sveltekit } from '@sveltejs/kit/vite';
import tailwindcss from '@tailwindcss/vite';
import { defineConfig, type Plugin } from 'vitest/config';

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

export default defineConfig({
  plugins: [withoutAsyncHooks(), tailwindcss(), sveltekit()],
  // Bundled here, and not later by the adapter, so that the plugin above sees its imports.
  ssr: { noExternal: ['@sveltejs/kit'] },
  // An inlined font would need `data:` in the content security policy.
  build: { assetsInlineLimit: 0 },
  // As one file, Svelte's runtime compresses better than in the dozen pieces that the pages would share.
  // So do the small modules that nearly every page uses.
  environments: {
    client: {
      build: {
        rolldownOptions: {
          output: {
            codeSplitting: {
              groups: [
                { name: 'svelte', test: /node_modules\/(svelte|clsx)\// },
                {
                  name: 'common',
                  test: /lib\/(domain\/(code|limits|result)\.ts|ui\/(Field|ErrorText|visitor-zone)\.svelte)/,
                },
              ],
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
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000 } },
  },
});
