import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import type { Config } from '../settings/config';
import { secretInFile } from './secret-file';
import { hashToken, tokenMatches } from './tokens';

/** The admin token, which never leaves this object. */
export interface AdminKey {
  matches(token: string): boolean;
  /** A secret for one purpose, which Redis never sees. It changes with the token. */
  derive(purpose: string): string;
}

export function adminTokenFile(dataDir: string): string {
  return join(dataDir, 'admin-token');
}

export async function loadAdminKey(config: Config): Promise<AdminKey> {
  const token = config.ADMIN_TOKEN ?? (await secretInFile(adminTokenFile(config.DATA_DIR)));
  const tokenHash = hashToken(token);
  return {
    matches: (given) => tokenMatches(given, tokenHash),
    derive: (purpose) => createHmac('sha256', token).update(purpose).digest('base64url'),
  };
}
