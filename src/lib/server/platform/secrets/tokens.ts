import { hash, randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import { CODE_ALPHABET } from '$lib/domain/urls/code';

/** 192 random bits as 48 hex characters. */
export function newToken(): string {
  return randomBytes(24).toString('hex');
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
