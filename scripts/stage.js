// `npm run stage`. Installs and builds beside a running server, whose next start then takes seconds.
import { withLock } from './lock.js';
import { ROOT, stage } from './setup.js';

await withLock(ROOT, stage);
console.error('Ready. Stop the server, and run `npm start` again.');
