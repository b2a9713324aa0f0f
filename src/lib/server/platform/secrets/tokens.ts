import { hash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import { CODE_ALPHABET } from '$lib/domain/urls/code';

const TOKEN_BYTES = 24;
/** Drawn many at a time, since each draw is a job of its own for Node. */
let unused = Buffer.alloc(0);

/** 192 random bits as 48 hex characters. */
export function newToken(): string {
  if (unused.length === 0) unused = randomBytes(64 * TOKEN_BYTES);
  const token = unused.toString('hex', 0, TOKEN_BYTES);
  unused = unused.fill(0, 0, TOKEN_BYTES).subarray(TOKEN_BYTES);
  return token;
}

/** A token is too long to guess, so a fast hash protects it as well as a slow one. */
export function hashToken(token: string): string {
  return hash('sha256', token, 'base64url');
}

export function tokenMatches(token: string, tokenHash: string | null): boolean {
  const [given, stored] = [Buffer.from(hashToken(token)), Buffer.from(tokenHash ?? '')];
  return given.length === stored.length && timingSafeEqual(given, stored);
}

export function randomCode(length: number): string {
  let code = '';
  while (code.length < length) code += CODE_ALPHABET.charAt(randomInt(CODE_ALPHABET.length));
  return code;
}

/** Always 8 characters: the scripts compare it in place. */
export function newLinkId(): string {
  return randomCode(8);
}
