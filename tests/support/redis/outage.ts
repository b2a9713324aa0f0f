import { expect } from 'vitest';
import { SUBJECTS } from '../../../src/lib/server/http/openapi/document';
import { tokenUse } from '../../../src/lib/server/http/openapi/tokens';
import { shrinkForTest } from '../for-test';
import type { Reply, SendOptions } from '../clients/http';
import { workspaceOn } from '../clients/workspaces';
import { connectRedis, type TestRedis } from './redis';
import { findRoutes, pathOf } from '../clients/routes';
import { ADMIN_TOKEN } from '../server';
import { redisForTest } from './store';

export const MENU_URL = 'https://example.com/menu';
const PASSWORD = 'open sesame';

export type Site = Awaited<ReturnType<typeof siteForTest>>;

export interface Call extends SendOptions {
  /** The method and the route, and a form's action. */
  name: string;
  path: string;
}

export async function sendToRedis(redis: TestRedis, ...command: string[]): Promise<unknown> {
  const client = await connectRedis(redis.url);
  return client.sendCommand(command).finally(() => client.destroy());
}

export function formOf(fields: Record<string, string>, cookie?: string): SendOptions {
  const headers = { 'content-type': 'application/x-www-form-urlencoded', cookie };
  return { method: 'POST', headers, body: new URLSearchParams(fields).toString() };
}

/**
 * A server with its rate limits on, and a Redis of its own. It has served `menu`, `secret` (a password) and
 * `once` (a click limit), but not `unseen`. `cookie` is the admin's session.
 */
export async function siteForTest(redisArgs?: string[]) {
  const redis = await redisForTest(redisArgs);
  const shrink = await shrinkForTest({ REDIS_URL: redis.url, RATE_LIMITS: '100' });
  const menu = await shrink.shorten({ url: MENU_URL, customAlias: 'menu' });
  await shrink.shorten({ customAlias: 'secret', password: PASSWORD });
  await shrink.shorten({ customAlias: 'once', max_clicks: 1 });
  await shrink.shorten({ customAlias: 'unseen' });
  for (const code of ['menu', 'secret', 'once']) await shrink.visit(`/${code}`, { method: 'HEAD' });
  const signIn = () => shrink.visit('/-/admin?/signIn', formOf({ token: ADMIN_TOKEN }));
  const cookie = (await signIn()).headers['set-cookie']![0]!.split(';')[0]!;
  const { id: workspace } = await workspaceOn(shrink);
  return { redis, shrink, signIn, cookie, workspace, token: menu.manageToken as string };
}

/** The documented example of every endpoint, with the least token that it takes. */
function endpointCalls({ shrink, token }: Site): Call[] {
  return SUBJECTS.flatMap(({ routes }) => routes).map((route) => {
    const { method, path, example = {} } = route;
    const needs = tokenUse(route);
    const params: Record<string, string> = { ...example.params, code: 'menu' };
    const query = Object.entries(example.query ?? {}).map(([name, value]) => [
      name,
      value.replace('{origin}', shrink.origin),
    ]);
    const filled = path.replace(/\{(\w+)\}/g, (_, name) =>
      encodeURIComponent(params[name]!.replace('$CHECK', 'check0000001')),
    );
    const call = {
      name: `${method} ${path}`,
      path: `${filled}?${new URLSearchParams(query)}`,
    };
    if (method === 'POST' && path.startsWith('/-/')) return { ...call, ...formOf({ token }) };
    const headers = {
      accept: 'application/json, text/event-stream',
      'content-type': 'application/json',
      authorization: needs && `Bearer ${needs.of === 'admin' ? ADMIN_TOKEN : token}`,
    };
    return {
      ...call,
      method,
      headers,
      body: example.file ?? JSON.stringify(example.body)?.replace('$REPLACED_AT', '2030-01-01T00:00:00Z'),
    };
  });
}

/** Every page and form, and what the admin's pages call. */
function pageCalls({ token, workspace }: Site, cookie?: string): Call[] {
  const fields = { url: MENU_URL, code: 'menu', domain: 'bad.example', reason: 'phishing', name: 'Cafe' };
  const routes = findRoutes().filter(({ id, isPage }) =>
    id.startsWith('/-/admin/') ? cookie : isPage && !/^\/(404|admin|-\/notice)/.test(id),
  );
  return routes.flatMap((route) => {
    const path = pathOf(route, 'menu');
    const plain = route.methods.map((method) => {
      const body = method === 'POST' ? MENU_URL : undefined;
      return { name: `${method} ${route.id}`, path, method, headers: { cookie }, body };
    });
    const forms = route.actions
      .filter((action) => action !== '?/signOut')
      .map((action) => ({
        name: `POST ${route.id}${action}`,
        path: path + action,
        ...formOf(
          {
            ...fields,
            ...(route.id === '/-/stats' && {
              workspace_id: workspace,
              key_name: 'Board',
              key_id: 'none',
              role: 'reporter',
            }),
            token: action === '?/signIn' ? ADMIN_TOKEN : token,
          },
          cookie,
        ),
      }));
    return [...plain, ...forms];
  });
}

/** A call to every route there is, as a visitor or owner, and to every page as the admin too. */
export function everyCall(site: Site): Call[] {
  return [...endpointCalls(site), ...pageCalls(site), ...pageCalls(site, site.cookie)];
}

export function ask({ shrink }: Site, call: Call): Promise<Reply> {
  return shrink.visit(call.path, { ...call, cutAfterMs: 0 }).catch((error: Error) => {
    throw new Error(`${call.name}: ${error.message}`, { cause: error });
  });
}

export function saysRetry({ status, headers }: Reply): boolean {
  return status === 503 && Number(headers['retry-after']) > 0;
}

/** What needs nothing from Redis, and the status that it keeps. */
const UNAFFECTED: Record<string, number> = {
  'GET /{code}': 302,
  'GET /healthz': 200,
  'GET /metrics': 200,
  'GET /openapi.json': 200,
  'GET /': 200,
  'GET /-/about': 200,
  'GET /-/docs': 200,
  'GET /-/saved': 200,
  'GET /-/sign-in': 200,
  'GET /-/tls-check': 404,
  'GET /-/logo': 404,
  'GET /-/logo/[icon]': 404,
  // The browser holds no workspace to switch to or to leave.
  'POST /-/sign-in?/switch': 303,
  'POST /-/sign-in?/leave': 303,
  'GET /-/unshorten': 200,
  'GET /-/manage/[code]': 200,
};

function isRight({ name, headers }: Call, reply: Reply): boolean {
  if (name in UNAFFECTED) return reply.status === UNAFFECTED[name];
  // The sign-in form.
  if (name === 'GET /-/admin' && !headers?.cookie) return reply.status === 401 || reply.status === 200;
  if (/^\w+ \/-\/(links|workspace)/.test(name) && !headers?.cookie)
    return reply.headers.location?.startsWith('/-/sign-in') ?? false;
  if (name === 'POST /api/v1/links/batch')
    return reply.body.data.every(({ reason }: { reason?: string }) => reason === 'unavailable');
  // MCP tells of a tool's failure inside a successful answer.
  if (name === 'POST /mcp') return reply.body.result.isError && reply.text.includes('unavailable');
  return saysRetry(reply);
}

export function describeReply({ name }: Call, { status, headers }: Reply): string {
  return `${name}: ${status}, Retry-After ${headers['retry-after']}`;
}

/** No destination past a gate and no session, even for the right password or token. */
export async function expectGatesClosed({ shrink, signIn }: Site): Promise<void> {
  const replies = await Promise.all([
    shrink.api('POST', '/api/v1/verify/secret', { body: { password: PASSWORD } }),
    shrink.visit('/preview/secret', formOf({ password: PASSWORD })),
    shrink.api('GET', '/api/v1/expand/once'),
    shrink.visit('/preview/once', formOf({})),
    signIn(),
  ]);
  for (const reply of replies) {
    expect(saysRetry(reply), `status ${reply.status}`).toBe(true);
    expect(reply.headers['set-cookie']).toBeUndefined();
    expect(reply.text).not.toContain('https://example.com/');
  }
}

/** No destination past a click limit, whose use cannot be counted. */
export async function expectLimitsClosed({ shrink }: Site): Promise<void> {
  for (const reply of [
    await shrink.api('GET', '/api/v1/expand/once'),
    await shrink.visit('/preview/once', formOf({})),
  ]) {
    expect(saysRetry(reply), `status ${reply.status}`).toBe(true);
    expect(reply.text).not.toContain('https://example.com/');
  }
}

export async function visitMenu({ shrink }: Site, times: number): Promise<void> {
  const replies = await Promise.all(Array.from({ length: times }, () => shrink.visit('/menu')));
  expect(replies.map(({ headers }) => headers.location)).toEqual(Array(times).fill(MENU_URL));
}

/** What holds while Redis answers nothing. It visits `menu` once. */
export async function expectOutage(site: Site): Promise<void> {
  const calls = everyCall(site);
  const replies = await Promise.all(calls.map((call) => ask(site, call)));
  const wrong = calls.flatMap((call, at) =>
    isRight(call, replies[at]!) ? [] : describeReply(call, replies[at]!),
  );
  expect(wrong).toEqual([]);
  for (const path of ['/unseen', '/MENU', '/no-such-link', '/once']) {
    expect(await site.shrink.visit(path), path).toSatisfy(saysRetry);
  }
  await expectGatesClosed(site);
}

/** Everything works again without a restart, and `menu` has exactly these clicks. */
export async function expectRecovery(site: Site, clicks: number): Promise<void> {
  const { shrink } = site;
  await expect.poll(async () => (await shrink.api('GET', '/readyz')).status).toBe(200);
  // Batches go in order, so once this click is in, any that was going to count twice has.
  await visitMenu(site, 1);
  await expect.poll(() => shrink.clicks('menu')).toBeGreaterThan(clicks);
  await shrink.visit('/unseen');
  await expect.poll(() => shrink.clicks('unseen')).toBe(1);
  expect(await shrink.clicks('menu')).toBe(clicks + 1);

  await shrink.shorten();
  expect((await shrink.visit('/no-such-link')).status).toBe(404);
  expect((await shrink.visit('/preview/secret', formOf({ password: PASSWORD }))).status).toBe(303);
  expect((await shrink.api('GET', '/api/v1/expand/once')).status).toBe(200);
  expect((await site.signIn()).status).toBe(303);
  expect(shrink.output()).not.toContain('failed.');
}
