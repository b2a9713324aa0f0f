// Usage: with-setup.js [--no-build] COMMAND...   Installs and builds what is stale, then runs the command.
import { spawn } from 'node:child_process';
import { withLock } from './lock.js';
import { build, install, ROOT } from './setup.js';

const words = process.argv.slice(2);
await withLock(ROOT, () => {
  install();
  if (words[0] === '--no-build') words.shift();
  else build();
});

const [command = '', ...args] = words;
const child = spawn(command, args, { stdio: 'inherit', shell: process.platform === 'win32' });
for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM']))
  process.on(signal, () => child.kill(signal));
child.on('exit', (code) => process.exit(code ?? 1));
