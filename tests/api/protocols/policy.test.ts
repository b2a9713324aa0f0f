// What holds for every way of creating a link holds for these.
import { describe, expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, type Shrink } from '../../support/server';

type Headers = Record<string, string>;

const post =
  (path: string, field: string) =>
  ({ origin }: Shrink, key: string, url: string, headers: Headers = {}) =>
    send(origin, path, {
      method: 'POST',
      headers: { 'x-api-key': key, ...headers },
      body: JSON.stringify({ [field]: url }),
    });
const get =
  (path: string, keyName: string, field: string) =>
  ({ origin }: Shrink, key: string, url: string, headers: Headers = {}) =>
    send(origin, `${path}${new URLSearchParams({ [keyName]: key, [field]: url })}`, { headers });

const WAYS = [
  get('/yourls-api.php?action=shorturl&', 'signature', 'url'),
  post('/rest/v3/short-urls', 'longUrl'),
  get('/rest/v3/short-urls/shorten?', 'apiKey', 'longUrl'),
  post('/api/v2/links', 'target'),
];

async function statuses(shrink: Shrink, key: string, url = 'https://example.com/', headers?: Headers) {
  return (await Promise.all(WAYS.map((way) => way(shrink, key, url, headers)))).map(({ status }) => status);
}

const CREATED = [200, 200, 200, 201];
const all = (status: number) => WAYS.map(() => status);

describe('YOURLS, Shlink and Kutt', () => {
  test('obey CREATE_ACCESS and blocks', async () => {
    const shrink = await shrinkForTest({ CREATE_ACCESS: 'admin' });
    const team = await workspaceOn(shrink);
    expect(await statuses(shrink, team.keys.owner)).toEqual(all(403));
    expect(await statuses(shrink, ADMIN_TOKEN)).toEqual(CREATED);
    await shrink.api('POST', '/api/v1/blocks', { token: ADMIN_TOKEN, body: { domain: 'bad.example' } });
    expect(await statuses(shrink, ADMIN_TOKEN, 'https://www.bad.example/')).toEqual(all(400));
  });

  test('obey domains, and share the rate limits', async () => {
    const shrink = await shrinkForTest({ RATE_LIMITS: '0.6' });
    const key = (await workspaceOn(shrink, { token: null })).keys.creator;
    await shrink.api('POST', '/api/v1/domains', { token: ADMIN_TOKEN, body: { origin: 'a.example' } });
    expect(await statuses(shrink, key, undefined, { host: 'a.example' })).toEqual(all(403));
    for (let round = 0; round < 2; round++) expect(await statuses(shrink, key)).toEqual(CREATED);
    for (const way of WAYS)
      expect(await way(shrink, key, 'example.com')).toMatchObject({
        status: 429,
        headers: { 'retry-after': expect.any(String) },
      });
    for (let round = 0; round < 2; round++) await statuses(shrink, 'a-wrong-key');
    expect(await statuses(shrink, 'a-wrong-key')).toEqual(all(429));
  });

  test('are served under a path, and leave the links beside them alone', async () => {
    const shrink = await shrinkForTest({ ORIGIN: 'https://example.org/go' });
    const reply = await send(
      shrink.origin,
      `/go/yourls-api.php?signature=${ADMIN_TOKEN}&action=shorturl&url=example.com&keyword=links&format=simple`,
    );
    expect(reply.text).toBe('https://example.org/go/links');
    for (const customAlias of ['restaurant', 'rest.html', 'yourls-api', 'a/rest/v3/health', 'v2/links']) {
      await shrink.shorten({ customAlias });
      expect((await shrink.visit(`/go/${customAlias}`)).status, customAlias).toBe(302);
    }
    expect((await shrink.api('DELETE', '/api/v1/links', { token: ADMIN_TOKEN })).body.data).toEqual({
      code: 'links',
      trashId: expect.any(String),
    });
    expect((await shrink.api('GET', '/api')).body.server).toBe('online');
  });
});
