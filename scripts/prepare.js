// npm runs this before it packs a checkout or installs from a git URL, so that the package arrives built.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, ROOT } from './setup.js';

// `npm pack` installs nothing first, and a global install from git leaves out what the build needs.
if (!existsSync(join(ROOT, 'node_modules/vite'))) install();
build();
