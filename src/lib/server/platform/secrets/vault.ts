// Guards the secrets that Redis must keep and must not give away. Its key has nothing to do with the admin token.
import { createHmac } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { errorText } from '../errors';
import type { Log } from '../log';
import type { Config } from '../settings/config';
import { seal, unseal } from './seal';
import { secretInFile } from './secret-file';

const ADVICE =
  'Its operator must set ENCRYPTION_KEY to the key that they were stored under, or bring back DATA_DIR/encryption-key.';
const MISSING = failure('unavailable', `This server has stored secrets, and no encryption key. ${ADVICE}`);
const ANOTHER = failure(
  'unavailable',
  `This server has stored secrets that belong to another encryption key. ${ADVICE}`,
);
const UNUSABLE = failure(
  'unavailable',
  'This server cannot use DATA_DIR/encryption-key, and its log says why. Its operator can set ENCRYPTION_KEY instead.',
);
const DAMAGED = failure('unavailable', 'A stored secret is damaged. Make it anew.');

/** What it makes starts with a mark of its key, and is good for one `purpose` only. */
export interface Cipher {
  seal(purpose: string, text: string): string;
  unseal(purpose: string, sealed: string): Result<string>;
  /** For a secret that is only compared, and is too short for a plain hash. */
  digest(purpose: string, text: string): string;
  /** Null if this key made that digest or sealed text. */
  refusal(stored: string): Failure | null;
}

export interface Vault {
  /** To read what is stored. It never makes a key, which could only be the wrong one. */
  open(): Promise<Result<Cipher>>;
  /** To store a first secret. */
  openOrCreate(): Promise<Result<Cipher>>;
}

function cipherOf(key: string): Cipher {
  const derive = (...parts: string[]): string =>
    createHmac('sha256', key).update(JSON.stringify(parts)).digest('base64url');
  const mark = `${derive('mark').slice(0, 8)}.`;
  const refusal = (stored: string): Failure | null => (stored.startsWith(mark) ? null : ANOTHER);
  return {
    refusal,
    digest: (purpose, text) => mark + derive('digest', purpose, text),
    seal: (purpose, text) => mark + seal(derive('seal', purpose), text),
    unseal(purpose, sealed) {
      try {
        return refusal(sealed) ?? success(unseal(derive('seal', purpose), sealed.slice(mark.length)));
      } catch {
        return DAMAGED;
      }
    },
  };
}

/** Creates the vault. The file is looked for until it is found, since another worker may make it. */
export function createVault({ ENCRYPTION_KEY, DATA_DIR }: Config, log: Log): Vault {
  const file = join(DATA_DIR, 'encryption-key');
  let cipher: Cipher | undefined;

  async function openOrCreate(): Promise<Result<Cipher>> {
    try {
      return success((cipher ??= cipherOf(ENCRYPTION_KEY ?? (await secretInFile(file)))));
    } catch (error) {
      log.error(errorText(error));
      return UNUSABLE;
    }
  }

  return {
    openOrCreate,
    open: async () => (cipher || ENCRYPTION_KEY || existsSync(file) ? openOrCreate() : MISSING),
  };
}
