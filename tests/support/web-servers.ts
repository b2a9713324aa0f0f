import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folderForTest } from './for-test';
import { mainFile } from './nginx';
import { endProcess, freePort, isRunning, waitFor } from './processes';
import { obtainProgram } from './programs';

/** Serves an export from the real program on loopback until the test ends, and gives its origin. */
export async function serveExport(name: 'nginx' | 'caddy', text: string): Promise<string> {
  const [program, port, folder] = [await obtainProgram(name), await freePort(), folderForTest()];
  const [links, config, pidFile] = [
    join(folder, 'links'),
    join(folder, 'config'),
    join(folder, `${name}.pid`),
  ];
  const { main, args } = {
    nginx: {
      main: mainFile(folder, `server { listen 127.0.0.1:${port}; include ${links}; }`),
      args: ['-p', folder, '-e', 'stderr', '-c', config],
    },
    caddy: {
      main: `{\n\tadmin off\n\tauto_https off\n}\n:${port} {\n\tbind 127.0.0.1\n\timport ${links}\n}\n`,
      args: ['run', '--adapter', 'caddyfile', '--config', config, '--pidfile', pidFile],
    },
  }[name];
  await Promise.all([writeFile(links, text), writeFile(config, main)]);
  const env = { ...program.env, HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const child = spawn(program.path, args, { env });
  onTestFinished(() => endProcess(child, 'SIGTERM'));
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  await waitFor(`${name} to start`, () => {
    if (!isRunning(child)) throw new Error(`${name} did not start:\n${output}`);
    // Caddy writes its process id before it listens, and nginx after.
    return name === 'nginx' ? existsSync(pidFile) : output.includes('serving initial configuration');
  });
  return `http://127.0.0.1:${port}`;
}
