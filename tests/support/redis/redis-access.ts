import { readFileSync } from 'node:fs';
import type { Certificate } from './tls';

const MANUAL = readFileSync(new URL('../../../docs/redis.md', import.meta.url), 'utf8');

/** The words after ACL SETUSER in the manual's rule with this password, so that the tests prove the manual. */
export function documentedUser(password: 'secret' | 'sentinel-secret'): string[] {
  const rule = new RegExp(`^ACL SETUSER (shrink on >${password} .*)$`, 'm').exec(MANUAL)?.[1];
  if (rule === undefined) throw new Error(`docs/redis.md has no rule with the password ${password}.`);
  return rule.split(' ');
}

/** The settings that go with `documentedUser('secret')`. */
export const DOCUMENTED_USER = { REDIS_USERNAME: 'shrink', REDIS_PASSWORD: 'secret', REDIS_PREFIX: 'shrink' };

/** For redis-server: TLS on a second port. Clients there must show the same certificate. */
export function tlsArguments({ certFile, keyFile }: Certificate, port: number): string[] {
  const files = ['--tls-cert-file', certFile, '--tls-key-file', keyFile, '--tls-ca-cert-file', certFile];
  return ['--tls-port', String(port), ...files];
}

export function tlsSettings({ certFile, keyFile }: Certificate) {
  return { REDIS_CA_FILE: certFile, REDIS_CERT_FILE: certFile, REDIS_KEY_FILE: keyFile };
}
