import { findConnection } from '../connection';
import { CommandError } from './errors';

/** Where the admin's calls go, and with which token. */
export function adminAccess(): { origin: string; token: string } {
  const { origin, adminToken } = findConnection();
  if (adminToken !== undefined) return { origin, token: adminToken };
  throw new CommandError(
    `This needs the admin token of ${origin}. Set ADMIN_TOKEN, or for a server on loopback, run this in its folder or set DATA_DIR.`,
    { reason: 'token_required' },
  );
}
