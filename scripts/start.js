// `npm start`. The server runs in this process, so that signals reach it directly.
import { withLock } from './lock.js';
import { build, install, ROOT } from './setup.js';

await withLock(ROOT, () => {
  install({ lean: true });
  build();
});
process.argv.splice(2, 0, 'serve');
await import(new URL('../build/cli/main.js', import.meta.url).href);
