// Three parts of Shrink rely on internals of Node or SvelteKit, and an update could turn them off without an error.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { formOf } from '../../support/redis/outage';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

/** Runs in the server, and logs each response object that Node makes and each use of an AsyncLocalStorage. */
const PROBE = `
  import { AsyncLocalStorage } from 'node:async_hooks';
  import { subscribe } from 'node:diagnostics_channel';
  subscribe('http.server.request.start', ({ request }) => console.log('Response for', request.url));
  const { run } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.run = function (...args) {
    console.log('AsyncLocalStorage is in use');
    return run.apply(this, args);
  };`;

const NODE_OPTIONS = `--import data:text/javascript,${encodeURIComponent(PROBE)}`;

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink({ ORIGIN: 'https://example.org/go', NODE_OPTIONS })));
afterAll(() => shrink.stop());

it('the socket shortcut sends a cached redirect without Node’s response object', async () => {
  const atRoot = await shrinkForTest({ NODE_OPTIONS });
  await atRoot.shorten({ customAlias: 'menu' });
  for (const [name, connection] of Object.entries({ first: 'close', kept: 'keep-alive', last: 'close' }))
    expect((await atRoot.visit(`/menu?${name}`, { headers: { connection } })).status).toBe(302);

  await expect.poll(atRoot.output).toContain('/menu?last');
  expect(atRoot.output().match(/(?<=Response for \/menu\?).*/g)).toEqual(['first', 'last']);
});

it('SvelteKit renders a page without async hooks, which would slow down every redirect', async () => {
  for (const path of ['/go/-/about', '/go/?last']) expect((await shrink.visit(path)).status).toBe(200);
  await expect.poll(shrink.output).toContain('/go/?last');
  expect(shrink.output()).not.toContain('AsyncLocalStorage is in use');
});

describe('the path prefixer adds the base path to what SvelteKit writes', () => {
  /** The text names built files, and each of them under the base path. */
  function expectPrefixed(text: string): void {
    expect(text).toContain('/go/-/app/');
    expect(text).not.toMatch(/(?<!\/go)\/-\/app\//);
  }

  it('in a page’s tags, start script and Link header', async () => {
    const { text, headers } = await shrink.visit('/go/');
    expect(text).toMatch(/<link href="\/go\/-\/app\/[^"]+" rel="stylesheet">/);
    expect(text).toContain('base: "/go"');
    expect(text).toContain('import("/go/-/app/');
    expectPrefixed(text);
    expectPrefixed(String(headers.link));
  });

  it('in the list of a page’s files', async () => {
    expectPrefixed((await shrink.visit('/go/-/about/__route.js')).text);
  });

  it('in the redirect that answers an enhanced form', async () => {
    const form = formOf({ token: ADMIN_TOKEN });
    const headers = { ...form.headers, accept: 'application/json', 'x-sveltekit-action': 'true' };
    const { body } = await shrink.visit('/go/-/admin?/signIn', { ...form, headers });
    expect(body).toEqual({ type: 'redirect', status: 303, location: '/go/-/admin' });
  });
});
