// `npm start`. The server runs in this process, so that signals reach it directly.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { withLock } from './lock.js';
import { build, install, ROOT, takeStaged } from './setup.js';

await withLock(ROOT, () => {
  takeStaged();
  install({ lean: true });
  build();
});
if (
  process.stderr.isTTY &&
  !process.env.PATH?.split(delimiter).some((folder) => existsSync(join(folder, 'shrink')))
)
  console.error(`For the shrink command in another terminal: export PATH="${join(ROOT, 'build/bin')}:$PATH"`);
process.argv.splice(2, 0, 'serve');
await import(new URL('../build/cli/main.js', import.meta.url).href);
