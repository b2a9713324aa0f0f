import { createHmac } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Config } from '../settings/config';
import { dataFolderError } from '../data-folder';
import { errorCode, StartError } from '../errors';
import { hashToken, newToken, tokenMatches } from './tokens';

/** The admin token, which never leaves this object. */
export interface AdminKey {
  matches(token: string): boolean;
  /** A secret for one purpose, which Redis never sees. It changes with the token. */
  derive(purpose: string): string;
}

export function adminTokenFile(dataDir: string): string {
  return join(dataDir, 'admin-token');
}

/** Linked into place when whole, so that processes which start together all read the same token. */
async function createTokenFile(dataDir: string): Promise<void> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const draft = `${adminTokenFile(dataDir)}.${process.pid}`;
  await writeFile(draft, `${newToken()}\n`, { mode: 0o600, flush: true });
  try {
    await link(draft, adminTokenFile(dataDir));
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}

async function storedToken(dataDir: string): Promise<string> {
  const file = adminTokenFile(dataDir);
  const text = await readFile(file, 'utf8')
    .catch(() => createTokenFile(dataDir).then(() => readFile(file, 'utf8')))
    .catch((error: unknown) => Promise.reject(dataFolderError(file, error)));
  if (text.trim().length < 16) throw new StartError(`${file} holds no token. Delete it to get a new one.`);
  return text.trim();
}

export async function loadAdminKey(config: Config): Promise<AdminKey> {
  const token = config.ADMIN_TOKEN ?? (await storedToken(config.DATA_DIR));
  const tokenHash = hashToken(token);
  return {
    matches: (given) => tokenMatches(given, tokenHash),
    derive: (purpose) => createHmac('sha256', token).update(purpose).digest('base64url'),
  };
}
