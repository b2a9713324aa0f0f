import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { startRedis } from '../../support/redis/redis';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

/** Writes POSTs to one connection, with no Content-Type unless one is given, and gives the statuses. */
async function statusesOf(...posts: [path: string, body: string, header?: string][]): Promise<string[]> {
  const socket = connect(Number(new URL(shrink.origin).port), '127.0.0.1');
  for (const [path, body, header = ''] of posts) {
    socket.write(
      `POST ${path} HTTP/1.1\r\nHost: s.example\r\n${header}Content-Length: ${body.length}\r\n\r\n${body}`,
    );
  }
  socket.write('GET /healthz HTTP/1.1\r\nHost: s.example\r\nConnection: close\r\n\r\n');
  return (await text(socket)).match(/(?<=HTTP\/1\.1 )\d+/g) ?? [];
}

it('reads a body that has no Content-Type', async () => {
  expect(await statusesOf(['/api/v1/shorten', '{"url":"https://example.com/"}'])).toEqual(['201', '200']);
});

it('answers the next request on a connection after a body that it did not read', async () => {
  const [body, type] = ['x'.repeat(2 ** 21), 'Content-Type: application/json\r\n'];
  const statuses = await statusesOf(['/api/v1/shorten', body, type], ['/api/v1/no/route', body, type]);
  expect(statuses).toEqual(['413', '404', '200']);
});

describe('the API', () => {
  it.each([
    ['GET', '/api/v1/no/such/route', 404, 'not_found'],
    ['POST', '/api/v2/shorten', 404, 'not_found'],
    ['GET', '/api/v1/stats/unknown', 404, 'not_found'],
    ['GET', '/api/v1/stats/a%7Bb%7D', 404, 'not_found'],
    ['PUT', '/api/v1/shorten', 405, 'method_not_allowed'],
    ['TRACE', '/api/v1/shorten', 405, 'method_not_allowed'],
    ['TRACE', '/api/v1/no/such/route', 404, 'not_found'],
    ['PUT', '/api/v1/stats/menu', 405, 'method_not_allowed'],
  ])('answers %s %s with a %i in JSON, even to a browser', async (method, path, status, reason) => {
    const reply = await shrink.visit(path, { method });
    expect(reply.status).toBe(status);
    expect(reply.body).toMatchObject({ reason, error: expect.any(String), message: expect.any(String) });
  });

  it.each(['a b', 'me@s.example', 's.example:port', '[::1', 's.example/path'])(
    'refuses the Host %s in JSON',
    async (host) => {
      const { status, body } = await shrink.visit('/api/v1/trending', { headers: { host } });
      expect([status, body.reason, body.message]).toEqual([
        400,
        'invalid_input',
        expect.stringContaining('Host'),
      ]);
    },
  );

  it('names the methods that a route takes', async () => {
    expect((await shrink.visit('/api/v1/shorten', { method: 'TRACE' })).body.message).toMatch(
      /POST, not TRACE/,
    );
    expect((await shrink.api('PUT', '/api/v1/shorten')).headers.allow).toContain('POST');
  });

  it("is open to other sites' scripts", async () => {
    const origin = 'https://other.example';
    const asked = {
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'content-type',
    };
    const preflight = await shrink.api('OPTIONS', '/api/v1/shorten', { headers: { origin, ...asked } });
    expect(preflight.status).toBe(204);
    expect(preflight.headers['access-control-allow-headers']).toMatch(/content-type|\*/i);

    const body = { url: 'https://example.com/' };
    const { status, headers } = await shrink.api('POST', '/api/v1/shorten', { body, headers: { origin } });
    expect([status, headers['access-control-allow-origin']]).toEqual([201, '*']);
  });
});

it.each(['/', '/unknown', '/404', '/no/such/page'])(
  'the page %s carries the security headers',
  async (path) => {
    const { headers } = await shrink.visit(path);
    expect(headers['x-content-type-options']).toBe('nosniff');
    expect(headers['referrer-policy']).toMatch(/origin/);
    const policy = headers['content-security-policy'];
    expect(policy).toContain("default-src 'self'");
    expect(policy).toContain("frame-ancestors 'none'");
    expect(policy).not.toMatch(/script-src[^;]*unsafe/);
  },
);

it('while Redis is away, Shrink is healthy but not ready, and known links redirect', async (context) => {
  const redis = await startRedis();
  context.onTestFinished(redis.stop);
  const server = await shrinkForTest({ REDIS_URL: redis.url });
  const statusOf = async (path: string) => (await server.visit(path)).status;
  const { code } = await server.shorten();
  expect([await statusOf('/readyz'), await statusOf(`/${code}`)]).toEqual([200, 302]);

  await redis.kill();
  expect(await Promise.all(['/healthz', '/readyz', `/${code}`].map(statusOf))).toEqual([200, 503, 302]);
  const refused = await server.api('POST', '/api/v1/shorten', { body: { url: 'https://example.com/' } });
  expect([refused.status, refused.body.reason]).toEqual([503, 'unavailable']);
  expect(refused.headers['retry-after']).toMatch(/^\d+$/);

  await redis.restart();
  await expect.poll(() => statusOf('/readyz')).toBe(200);
});
