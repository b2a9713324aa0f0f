import { mkdirSync, writeFileSync } from 'node:fs';
import { request, type RequestListener } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mockServer, userOf } from '../../support/clients/cli';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

const PAGE = 'https://example.com/page';

/** Answers the first calls with a 429, and passes the rest on. */
function limiting(origin: string, refusals: number, retryAfter: string): RequestListener {
  return (incoming, response) => {
    if (refusals-- > 0) return void response.writeHead(429, { 'retry-after': retryAfter }).end('Slow down');
    const { method, headers, url: path } = incoming;
    incoming.pipe(
      request(origin, { method, headers, path }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
      ),
    );
  };
}

/** Refuses everything, and keeps the tokens that it was shown. */
async function listener(message = 'No such link.') {
  const tokens: string[] = [];
  const server = await mockServer(({ headers }, response) => {
    if (headers.authorization) tokens.push(headers.authorization);
    response.writeHead(404).end(JSON.stringify({ message, reason: 'not_found' }));
  });
  return { ...server, tokens, port: new URL(server.origin).port };
}

describe('a 429', () => {
  test('is waited out, and an import from a pipe is sent again whole', async () => {
    const shrink = await shrinkForTest();
    const proxy = await mockServer(limiting(shrink.origin, 1, '1'));
    const input = `code,url\nmenu,${PAGE}\n`;
    const result = await userOf(proxy.origin, { ADMIN_TOKEN }).run(['import'], { input });
    expect(result).toMatchObject({ code: 0, stderr: 'The server’s rate limit is reached. Waiting 1 s.\n' });
    expect((await shrink.visit('/menu')).headers.location).toBe(PAGE);
  });

  test.each([
    ['1', 6, 'Gave up after 5 waits'],
    ['3600', 1, 'Gave up rather than wait 3600 s'],
  ])('with Retry-After %s is not waited out for ever', async (retryAfter, calls, message) => {
    const proxy = await mockServer((_request, response) =>
      response.writeHead(429, { 'retry-after': retryAfter }).end(),
    );
    const result = await userOf(proxy.origin).run(['shorten', PAGE]);
    expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(proxy.requests).toHaveLength(calls);
  });
});

describe('tokens', () => {
  test('the local server and its admin token are found from .env and the data folder', async () => {
    const shrink = await shrinkForTest({ ADMIN_TOKEN: undefined, CREATE_ACCESS: 'admin' });
    const { run, home } = userOf(shrink.origin);
    expect((await run(['shorten', PAGE])).stderr).toContain('Set ADMIN_TOKEN');
    const settings = `HOST=0.0.0.0\nPORT=${new URL(shrink.origin).port}\nDATA_DIR=${shrink.env.DATA_DIR}\n`;
    writeFileSync(join(home, '.env'), settings);
    expect(await run(['shorten', PAGE], { env: { SHRINK_URL: undefined } })).toMatchObject({ code: 0 });
  });

  test('the data folder’s token goes only to a loopback address, on the configured port', async () => {
    const other = await listener();
    const { run, home } = userOf(other.origin);
    mkdirSync(join(home, 'data'));
    writeFileSync(join(home, 'data/admin-token'), ADMIN_TOKEN);
    // This spelling reaches the test's own server, and is not one of the loopback names.
    await run(['peek', 'menu'], { env: { SHRINK_URL: `http://[::ffff:127.0.0.1]:${other.port}` } });
    await run(['peek', 'menu'], { env: { PORT: '1' } });
    expect(other.tokens).toEqual([]);
    await run(['peek', 'menu']);
    expect(other.tokens).toEqual([`Bearer ${ADMIN_TOKEN}`]);
  });

  test('neither a saved token nor that of .env goes to another server', async () => {
    const [shrink, other] = await Promise.all([shrinkForTest(), listener()]);
    const { run, home } = userOf(shrink.origin);
    writeFileSync(join(home, '.env'), `PORT=${new URL(shrink.origin).port}\nADMIN_TOKEN=${ADMIN_TOKEN}\n`);
    await run(['shorten', PAGE, '--alias', 'menu']);
    await run(['delete', 'menu'], { env: { SHRINK_URL: other.origin } });
    expect([other.requests, other.tokens]).toEqual([['/api/v1/links/menu'], []]);
  });

  test('a redirect is not followed', async () => {
    const other = await listener();
    const moved = await mockServer((_request, response) =>
      response.writeHead(307, { location: other.origin }).end(),
    );
    const result = await userOf(moved.origin, { ADMIN_TOKEN }).run(['shorten', PAGE]);
    expect(result).toMatchObject({
      code: 3,
      stderr: expect.stringContaining(`redirects to ${other.origin}`),
    });
    expect(other.requests).toEqual([]);
  });
});

describe('a server that', () => {
  test('is not running gives exit code 3 and advice', async () => {
    const shrink = await shrinkForTest();
    await shrink.stop();
    const result = await userOf(shrink.origin).run(['peek', 'menu']);
    expect(result).toEqual({ code: 3, stdout: '', stderr: expect.stringContaining('shrink serve') });
  });

  test('is not Shrink is named as such', async () => {
    const site = await mockServer((_request, response) => response.end('<h1>Welcome</h1>'));
    const result = await userOf(site.origin).run(['shorten', PAGE]);
    expect(result).toEqual({ code: 3, stdout: '', stderr: expect.stringContaining('not as Shrink does') });
  });

  test('sends control characters does not reach the terminal with them', async () => {
    const message = 'a\u001b[2Jb\u009bc\u202ed\re';
    const { run } = userOf((await listener(message)).origin);
    expect((await run(['peek', 'menu'])).stderr).toBe('a[2Jbcde\n');
    const { stderr } = await run(['peek', 'menu', '--json']);
    expect(stderr).toMatch(/^[ -~]+\n$/);
    expect(JSON.parse(stderr).message).toBe(message);
  });
});
