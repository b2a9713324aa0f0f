import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { phrase } from '$lib/domain/languages/wording';
import { failure, success, type Result } from '$lib/domain/result';

/** Stored as `scrypt1$salt$key`. Other costs need another label, so that stored hashes keep working. */
const LABEL = 'scrypt1';
const COST = { N: 2 ** 14, r: 8, p: 2 };
const KEY_BYTES = 32;
const MAX_WAITING = 100;

const BUSY = {
  ...failure('rate_limited', phrase('Too many passwords are being checked. Try again in a few seconds.')),
  retryAfterSeconds: 5,
};

export interface Passwords {
  hash(password: string): Promise<Result<string>>;
  matches(password: string, passwordHash: string): Promise<Result<boolean>>;
}

function deriveKey(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFC'), salt, KEY_BYTES, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** Hashes one password at a time, off the event loop, so that a flood of guesses leaves a core to the redirects. */
export function createPasswords(): Passwords {
  let waiting = 0;
  let last: Promise<unknown> = Promise.resolve();

  async function inTurn<T>(work: () => Promise<T>): Promise<Result<T>> {
    if (waiting >= MAX_WAITING) return BUSY;
    waiting++;
    const turn = last.then(work).finally(() => waiting--);
    last = turn.catch(() => {});
    return success(await turn);
  }

  return {
    hash: (password) =>
      inTurn(async () => {
        const salt = randomBytes(12).toString('base64url');
        return [LABEL, salt, (await deriveKey(password, salt)).toString('base64url')].join('$');
      }),
    matches: (password, passwordHash) =>
      inTurn(async () => {
        const [, salt = '', key = ''] = passwordHash.split('$');
        const stored = Buffer.from(key, 'base64url');
        return stored.length === KEY_BYTES && timingSafeEqual(await deriveKey(password, salt), stored);
      }),
  };
}
