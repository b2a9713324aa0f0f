import { KEY_SHAPE } from '$lib/domain/workspaces/workspace';
import { findConnection } from '../connection';
import { CommandError, usageError } from './errors';

const TOKEN = /^[!-~]{1,256}$/;

export interface AccessOptions {
  token?: string;
  workspace?: string;
}

export interface Access {
  origin: string;
  token: string;
}

/** What `--token` gives, if anything. People paste the whole invitation as often as its key. */
export function givenToken({ token }: AccessOptions): string | undefined {
  if (token === undefined) return undefined;
  const given = KEY_SHAPE.exec(token)?.[0] ?? token.trim();
  if (!TOKEN.test(given)) throw usageError('--token must be 1 to 256 ASCII characters without spaces.');
  return given;
}

/** Where the calls about a whole workspace, or the whole server, go, and with which key or token. */
export function findAccess(options: AccessOptions): Access {
  const { origin, key, adminToken } = findConnection();
  const token = givenToken(options) ?? key ?? adminToken;
  if (token !== undefined) return { origin, token };
  throw new CommandError(
    `This needs a workspace’s key or the admin token of ${origin}. Set ADMIN_TOKEN or SHRINK_KEY, or for a server on loopback, run this in its folder or set DATA_DIR.`,
    { reason: 'token_required' },
  );
}
