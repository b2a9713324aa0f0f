// npm runs this before it packs a checkout or installs from a git URL, so that the package arrives built.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, ROOT } from './setup.js';

// npm passes --global on to the install that prepares a git URL, which then overwrites the one that started it.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') {
  console.error(
    'npm cannot build a git URL during a global install. Run `npm pack` with that URL, ' +
      'and then `npm install -g` with the file that it makes.',
  );
  process.exit(1);
}

// `npm pack` installs nothing first.
if (!existsSync(join(ROOT, 'node_modules/vite'))) install();
build();
