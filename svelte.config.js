import adapter from '@sveltejs/adapter-node';

/** @type {import('@sveltejs/kit').Config} */
export default {
  compilerOptions: { runes: true },
  kit: {
    // The prefix keeps the adapter away from Shrink's own settings, ORIGIN above all.
    adapter: adapter({ out: 'build/web', envPrefix: 'SHRINK_ADAPTER_' }),
    // SvelteKit answers 404 to every path that starts with this, which as `_app` would hide the alias `_apple`.
    appDir: '-/app',
    // The 404 and 410 pages are rendered once and served at any path.
    paths: { relative: false },
    // So no page carries the table of all the others.
    router: { resolution: 'server' },
    // SvelteKit's check would refuse `curl -d` calls to the API. Forms are checked in http/origin-check.ts.
    csrf: { trustedOrigins: ['*'] },
    csp: {
      directives: {
        'default-src': ['self'],
        'script-src': ['self'],
        'style-src': ['self'],
        'style-src-attr': ['unsafe-inline'],
        'img-src': ['self', 'data:'],
        'object-src': ['none'],
        'base-uri': ['none'],
        'form-action': ['self'],
        'frame-ancestors': ['none'],
      },
    },
    typescript: {
      config(tsconfig) {
        const source = tsconfig.include.filter((/** @type {string} */ path) => !/^\.\.\/tests?\//.test(path));
        tsconfig.include = [...source, '../scripts/**/*.js'];
      },
    },
  },
};
