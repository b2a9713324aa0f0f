// A connection that is kept open gets a cached link's redirect straight from the socket.
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { BROWSER_AGENT } from '../../support/clients/http';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const get = (path: string, more = '') =>
  `GET ${path} HTTP/1.1\r\nHost: s.example\r\nUser-Agent: ${BROWSER_AGENT}\r\n${more}\r\n`;
const LAST = 'Connection: close\r\n';

async function answersTo(...requests: string[]): Promise<string[]> {
  const socket = connect(Number(new URL(shrink.origin).port), '127.0.0.1');
  socket.write(requests.join(''));
  return (await text(socket)).split(/(?=HTTP\/1\.1 \d{3} )/);
}

async function cachedLink(fields = {}): Promise<string> {
  const { code } = await shrink.shorten(fields);
  await shrink.visit(`/${code}`, { method: 'HEAD' });
  return code;
}

it('gives the same redirect as on a connection that closes', async () => {
  const path = `/${await cachedLink({ url: 'https://example.com/a', forward_query: true, redirect_status: 308 })}?b=%0d%0aX:1`;
  const [kept, closed] = await answersTo(get(path), get(path, LAST));
  const timeless = (answer = '') => answer.replace(/Date: \w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT/, '');
  expect(kept).toContain('location: https://example.com/a?b=%0d%0aX:1\r\n');
  expect(timeless(kept)).toBe(timeless(closed).replace('close', 'keep-alive'));
});

it('keeps the order of pipelined requests of every kind, and counts each click once', async () => {
  const [known, { code: fresh }] = [
    await cachedLink({ url: 'https://example.com/known' }),
    await shrink.shorten({ url: 'https://example.com/fresh' }),
  ];
  const smuggled = get(`/${fresh}`);
  const answers = await answersTo(
    get(`/${known}`),
    get(`/${known}`, `Content-Length: ${smuggled.length}\r\n`) + smuggled,
    get(`/${fresh}`),
    get('/healthz'),
    get(`/${known}`),
    get(`/${known}`, LAST),
  );
  expect(answers.map((answer) => /location: \S+\/(\w+)/.exec(answer)?.[1] ?? answer.slice(9, 12))).toEqual([
    'known',
    'known',
    'fresh',
    '200',
    'known',
    'known',
  ]);
  await expect.poll(() => Promise.all([known, fresh].map((code) => shrink.clicks(code)))).toEqual([4, 1]);
});

it('answers a flood that is read late in full, and refuses a request without a host', async () => {
  const code = await cachedLink();
  const answers = await answersTo(get(`/${code}`).repeat(2999), get(`/${code}`, LAST));
  expect(answers.filter((answer) => answer.startsWith('HTTP/1.1 302'))).toHaveLength(3000);
  expect(await answersTo(`GET /${code} HTTP/1.1\r\n\r\n`)).toEqual([expect.stringMatching(/^HTTP\/1.1 400/)]);
  expect(await shrink.flushedClicks(code)).toBe(3000);
});
