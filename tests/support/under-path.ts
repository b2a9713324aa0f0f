import { readFile } from 'node:fs/promises';
import { startNginx } from './nginx';
import { freePort } from './processes';
import { startShrink, type Settings } from './server';

const MANUAL = new URL('../../docs/self-hosting.md', import.meta.url);

export type Prefix = 'kept' | 'stripped';

/**
 * Runs Shrink at /go of an nginx whose locations are those of the manual. It speaks plain http, since a browser
 * takes no service worker from a certificate that it does not trust.
 */
export async function startUnderPath(prefix: Prefix, settings: Settings = {}) {
  const section = (await readFile(MANUAL, 'utf8')).split('## Under a path')[1]!;
  const [kept, map, stripped] = [...section.matchAll(/```nginx\n(.*?)```/gs)].map((block) => block[1]!);
  const PORT = String(await freePort());
  const nginx = await startNginx(
    [`http://127.0.0.1:${PORT}`],
    [
      [/ ssl http2;/, ';'],
      [/^upstream/m, `${map}\nupstream`],
      [/# Live statistics need.*/s, `${prefix === 'kept' ? kept : stripped}\nlocation / { return 418; }\n}`],
    ],
  );
  const address = `${nginx.origin.replace('https:', 'http:')}/go`;
  const shrink = await startShrink({ PORT, ORIGIN: address, TRUST_PROXY: 'loopback', ...settings }).catch(
    (error: unknown) => nginx.stop().then(() => Promise.reject(error)),
  );
  return { ...shrink, address, stop: () => nginx.stop().then(shrink.stop) };
}
