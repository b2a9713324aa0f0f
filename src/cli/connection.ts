import { readFileSync } from 'node:fs';
import { serverAddress } from '$lib/domain/base-path';
import { KEY_SHAPE } from '$lib/domain/workspaces/workspace';
import { adminTokenFile } from '$lib/server/platform/secrets/admin-key';
import { parseConfig, readEnvironment, type Environment } from '$lib/server/platform/settings/config';
import { StartError } from '$lib/server/platform/errors';

/** The server that a command talks to. Never follow its redirects: the token would go along. */
export interface Connection {
  /** Scheme, host, port and base path, without a final slash. */
  origin: string;
  adminToken: string | undefined;
  /** A workspace's. With one, a command never falls back on the admin token. */
  key: string | undefined;
}

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;
const EVERY_ADDRESS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '[::1]' };

function parseServerUrl(text: string): URL {
  const url = URL.parse(text);
  if (url !== null && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url;
  throw new StartError(
    'The setting SHRINK_URL must be an address with a scheme and no query, such as https://s.example or https://example.com/go.',
  );
}

export function localUrl({ HOST, PORT }: Environment): URL {
  const { HOST: host, PORT: port } = parseConfig({ HOST, PORT });
  const hostname = EVERY_ADDRESS[host] ?? (host.includes(':') ? `[${host}]` : host);
  const url = URL.parse(`http://${hostname}:${port}`);
  if (url === null) throw new StartError('The setting HOST must be an address or a name of this machine.');
  return url;
}

/** Whether the settings describe the server at `url`. Another port than theirs may be a tunnel to anywhere. */
function isLocal(url: URL, { PORT }: Environment): boolean {
  const port = Number(PORT ?? 0);
  const ownPort = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  return LOOPBACK.test(url.hostname) && (port === 0 || port === ownPort);
}

function storedToken({ DATA_DIR }: Environment): string | undefined {
  try {
    return readFileSync(adminTokenFile(parseConfig({ DATA_DIR }).DATA_DIR), 'utf8').trim() || undefined;
  } catch {
    // Most commands need no admin token, and those that do say where it is looked for.
    return undefined;
  }
}

/** Where the short links of the server that the settings describe start. */
export function publicAddress({ ORIGIN = '' }: Environment): string | undefined {
  return URL.canParse(ORIGIN) ? serverAddress(new URL(ORIGIN)) : undefined;
}

/** True if the secret may go to this URL. One from .env is only for the server that .env describes. */
function isMeantFor(url: URL, environment: Environment, name: 'ADMIN_TOKEN' | 'SHRINK_KEY'): boolean {
  if (process.env[name] !== undefined || !process.env.SHRINK_URL?.trim()) return true;
  return isLocal(url, environment) || publicAddress(environment) === serverAddress(url);
}

function adminTokenFor(url: URL, environment: Environment): string | undefined {
  const { ADMIN_TOKEN } = parseConfig({ ADMIN_TOKEN: environment.ADMIN_TOKEN });
  if (ADMIN_TOKEN === undefined) return isLocal(url, environment) ? storedToken(environment) : undefined;
  return isMeantFor(url, environment, 'ADMIN_TOKEN') ? ADMIN_TOKEN : undefined;
}

function keyFor(url: URL, environment: Environment): string | undefined {
  const given = environment.SHRINK_KEY?.trim();
  if (!given || !isMeantFor(url, environment, 'SHRINK_KEY')) return undefined;
  const [key] = KEY_SHAPE.exec(given) ?? [];
  if (key) return key;
  throw new StartError('The setting SHRINK_KEY must be a whole key of a workspace. It starts with shk_.');
}

/** SHRINK_URL, or else the server that `shrink serve` would run in this folder. Throws on a bad setting. */
export function findConnection(): Connection {
  const environment = readEnvironment();
  const named = environment.SHRINK_URL?.trim();
  const url = named ? parseServerUrl(named) : localUrl(environment);
  return {
    origin: serverAddress(url),
    adminToken: adminTokenFor(url, environment),
    key: keyFor(url, environment),
  };
}
