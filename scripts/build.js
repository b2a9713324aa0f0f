// Builds the SvelteKit app into build/web, and the `shrink` command that serves it into build/cli.
import { chmodSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { BUNDLED, SERVER_OUTPUT } from './bundling.js';
import { ROOT } from './setup.js';

process.chdir(ROOT);
process.env.NODE_ENV = 'production';
rmSync('build', { recursive: true, force: true });

await build({ logLevel: 'warn' });
await build({
  configFile: false,
  publicDir: false,
  logLevel: 'warn',
  resolve: { alias: { $lib: join(ROOT, 'src/lib') } },
  ssr: { noExternal: BUNDLED },
  build: {
    ssr: 'src/cli/main.ts',
    outDir: 'build/cli',
    target: 'node20',
    // Flat, so that every chunk finds the web build at ../web.
    rolldownOptions: {
      output: {
        ...SERVER_OUTPUT,
        chunkFileNames: '[name]-[hash].js',
        postBanner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
      },
    },
  },
});
chmodSync('build/cli/main.js', 0o755);
// A folder for the PATH, so that a checkout has the `shrink` command too.
mkdirSync('build/bin');
symlinkSync('../cli/main.js', 'build/bin/shrink');
