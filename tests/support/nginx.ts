import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { Agent, request, type Dispatcher } from 'undici';
import { endProcess, freePort, isRunning, tempFolder, waitFor } from './processes';
import { obtainProgram } from './programs';
import { makeCertificate } from './redis/tls';

const SHIPPED_FILE = new URL('../../deploy/nginx.conf', import.meta.url);

export type Nginx = Awaited<ReturnType<typeof startNginx>>;
export type NginxRequest = Partial<Pick<Dispatcher.RequestOptions, 'method' | 'headers' | 'body' | 'signal'>>;

/** Throws if the shipped file no longer has something that a test must replace. */
async function shippedSite(substitutions: [RegExp, string][]): Promise<string> {
  let site = await readFile(SHIPPED_FILE, 'utf8');
  for (const [pattern, replacement] of substitutions) {
    if (site.search(pattern) < 0) throw new Error(`deploy/nginx.conf has nothing that matches ${pattern}.`);
    site = site.replace(pattern, replacement);
  }
  return site;
}

/** Stands in for a system's nginx.conf. Like Debian's it logs everything, unless the site says otherwise. */
export function mainFile(folder: string, site: string): string {
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return `
    ${process.getuid?.() === 0 ? `user ${userInfo().username} root;` : ''}
    daemon off;
    pid ${folder}/nginx.pid;
    error_log ${folder}/error.log;
    events { worker_connections 1024; }
    http {
      access_log ${folder}/access.log;
      ${tempPaths.map((name) => `${name}_temp_path ${folder}/${name};`).join('\n')}
      ${site}
    }`;
}

/**
 * Runs deploy/nginx.conf on loopback, in front of the servers at the `upstreams` origins. Only its
 * addresses, paths and host name are replaced, and what `edits` names.
 */
export async function startNginx(upstreams: string[], edits: [RegExp, string][] = []) {
  const program = await obtainProgram('nginx');
  const folder = tempFolder();
  const { certFile, keyFile, ca } = await makeCertificate(folder);
  const [plainPort, port] = await Promise.all([freePort(), freePort()]);
  const site = await shippedSite([
    [/server 127\.0\.0\.1:3000(.*;)/, upstreams.map((url) => `server ${new URL(url).host}$1`).join('\n')],
    [/listen \[::\].*;/g, ''],
    [/listen 80\b/, `listen 127.0.0.1:${plainPort}`],
    [/listen 443\b/, `listen 127.0.0.1:${port}`],
    [/\/etc\/\S+\/fullchain\.pem/, certFile],
    [/\/etc\/\S+\/privkey\.pem/, keyFile],
    [/\/var\/log\/nginx/g, folder],
    [/\/var\/www\/html/g, folder],
    [/s\.example/g, '127.0.0.1'],
    ...edits,
  ]);
  const configFile = join(folder, 'nginx.conf');
  await writeFile(configFile, mainFile(folder, site));

  const child = spawn(program.path, ['-p', folder, '-e', 'stderr', '-c', configFile], { env: program.env });
  let output = '';
  child.stderr.on('data', (text) => (output += text));
  const origin = `https://127.0.0.1:${port}`;
  const agents = new Map<string, Agent>();

  /** Trusts this nginx's certificate alone, follows no redirect, and keeps its connections open. */
  function send(path: string, options: NginxRequest = {}, localAddress = '127.0.0.1') {
    const dispatcher =
      agents.get(localAddress) ?? new Agent({ connect: { ca }, localAddress, maxHeaderSize: 65_536 });
    agents.set(localAddress, dispatcher);
    return request(origin + path, { ...options, dispatcher });
  }

  /** What all of nginx's log files hold. */
  async function logs(): Promise<string> {
    const names = (await readdir(folder)).filter((name) => name.endsWith('.log'));
    return (await Promise.all(names.map((name) => readFile(join(folder, name), 'utf8')))).join('');
  }

  async function stop(): Promise<void> {
    await Promise.all([...agents.values()].map((agent) => agent.destroy()));
    await endProcess(child, 'SIGTERM');
    await rm(folder, { recursive: true, force: true });
  }

  // nginx writes this file once it listens.
  await waitFor('nginx to start', () => {
    if (!isRunning(child)) throw new Error(`nginx did not start:\n${output}`);
    return existsSync(join(folder, 'nginx.pid'));
  }).catch((error: unknown) => stop().then(() => Promise.reject(error)));

  return { origin, plainOrigin: `http://127.0.0.1:${plainPort}`, webRoot: folder, ca, send, logs, stop };
}
