import {
  appendFileSync,
  chmodSync,
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { CreatedLink } from '$lib/domain/links/responses';
import { errorCode } from '$lib/server/platform/errors';
import { parseObject } from './api';
import { causeOf, fileError } from './errors';
import { note } from './output';

const VERSION = 1;

export interface SavedLink {
  code: string;
  /** The host of a domain with its own links, unless the server's address says it. */
  domain?: string;
  shortUrl: string;
  manageToken: string;
}

export function tokensFile(): string {
  const configured = process.env.XDG_CONFIG_HOME ?? '';
  return join(isAbsolute(configured) ? configured : join(homedir(), '.config'), 'shrink', 'tokens.jsonl');
}

/** Normalises an origin, so that `localhost` and `127.0.0.1` count as one server. */
export function serverName(origin: string): string {
  return origin.replace(/\/\/localhost(?=:|$)/, '//127.0.0.1');
}

function endsMidLine(file: number): boolean {
  const { size } = fstatSync(file);
  const last = Buffer.alloc(1);
  return size > 0 && readSync(file, last, 0, 1, size - 1) === 1 && last.toString() !== '\n';
}

/**
 * Adds entries to the tokens file. The file only grows, by one appending write at a time, so runs that overlap need
 * no lock.
 */
function append(origin: string, entries: object[]): void {
  const path = tokensFile();
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  chmodSync(dirname(path), 0o700);
  const file = openSync(path, 'a+', 0o600);
  try {
    fchmodSync(file, 0o600);
    const server = serverName(origin);
    const lines = entries.map((entry) => `${JSON.stringify({ version: VERSION, server, ...entry })}\n`);
    appendFileSync(file, `${endsMidLine(file) ? '\n' : ''}${lines.join('')}`);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/**
 * Saves the tokens of new links. A token is given out only once, so one that cannot be kept is shown. A workspace's
 * link has none.
 */
export function saveLinks(origin: string, made: CreatedLink[]): void {
  const links = made.filter(({ manageToken }) => manageToken !== null);
  if (links.length === 0) return;
  const entries = links.map(({ code, shortUrl, createdAt, manageToken, statsToken, manageUrl }) => {
    const domain = URL.parse(manageUrl)?.searchParams.get('domain') ?? undefined;
    return { code, domain, shortUrl, createdAt, manageToken, statsToken };
  });
  try {
    append(origin, entries);
  } catch (error) {
    note(`Cannot write ${tokensFile()}: ${causeOf(error)}. To edit or delete later, keep:`);
    for (const { manageUrl } of links) note(`  ${manageUrl}`);
  }
}

export function forgetToken(origin: string, { code, manageToken }: SavedLink): void {
  try {
    append(origin, [{ code, manageToken, deleted: true }]);
  } catch (error) {
    note(`Cannot note the deletion in ${tokensFile()}: ${causeOf(error)}.`);
  }
}

function readLines(): string[] {
  try {
    return readFileSync(tokensFile(), 'utf8').split('\n');
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) {
      note(fileError('read', tokensFile(), error).message);
    }
    return [];
  }
}

/** The links that were made on this server and not deleted, newest first. Unreadable lines are passed over. */
export function savedLinks(origin: string): SavedLink[] {
  const byToken = new Map<string, SavedLink>();
  const ownServer = serverName(origin);
  for (const line of readLines()) {
    const { version, server, code, domain, shortUrl, manageToken, deleted } = parseObject(line) ?? {};
    if (version !== VERSION || server !== ownServer || typeof manageToken !== 'string') continue;
    if (deleted) byToken.delete(manageToken);
    else
      byToken.set(manageToken, {
        code: String(code),
        domain: typeof domain === 'string' ? domain : undefined,
        shortUrl: String(shortUrl),
        manageToken,
      });
  }
  return [...byToken.values()].reverse();
}
