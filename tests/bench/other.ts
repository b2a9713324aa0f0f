import { readFileSync } from 'node:fs';
import type { Scenario } from './scenarios';
import { skewedPaths } from './workload';

/** Judges the parsed host, so that no other spelling of an address and no other name gets through. */
export function loopbackUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.protocol !== 'http:' || url.username || url.password || url.search || url.hash) {
    throw new Error('--url must look like http://127.0.0.1:8080/, with a path if the codes follow one.');
  }
  if (!/^(127(\.\d+){3}|\[::1\]|localhost)$/.test(url.hostname)) {
    throw new Error(`--url must be on loopback (127.0.0.1, [::1] or localhost), and ${url.hostname} is not.`);
  }
  return url;
}

/** A shortener that is already running. wrk does not follow its redirects. */
export function otherShortener(address: string, codesFile: string, pid?: number): Scenario {
  const url = loopbackUrl(address);
  const codes = readFileSync(codesFile, 'utf8').match(/\S+/g);
  if (codes === null) throw new Error(`${codesFile} is empty. --codes needs one code a line.`);
  const paths = skewedPaths(codes, url.pathname.replace(/\/?$/, '/'));
  return { name: 'other', start: async () => ({ url, paths: () => paths, pid }) };
}
