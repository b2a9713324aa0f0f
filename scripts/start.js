// `npm start`. The server runs in this process, so that signals reach it directly.
import { build, install } from './setup.js';

install({ lean: true });
build();
process.argv.splice(2, 0, 'serve');
await import(new URL('../build/cli/main.js', import.meta.url).href);
