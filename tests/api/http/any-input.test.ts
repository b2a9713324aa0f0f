import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { LIMITS } from '$lib/domain/limits';
import { BLANK_LINK_FIELDS } from '$lib/domain/links/form-options';
import { SUBJECTS } from '$lib/server/http/openapi/document';
import { toJsonSchema } from '$lib/server/http/openapi/json-schema';
import { contractViolation } from '../../support/clients/contract';
import { startDestination, type Destination } from '../../support/destination';
import { send, type Reply, type SendOptions } from '../../support/clients/http';
import {
  isAddressField,
  oddAddress,
  oddHeaders,
  oddText,
  oddUrlPart,
  oddValue,
} from '../../support/clients/odd-input';
import { dataPathOf, findRoutes, pathOf } from '../../support/clients/routes';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

/** FUZZ_SEED and FUZZ_RUNS search further than the suite does. */
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 30) };
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE', 'PROPFIND'];
const QUERY_NAMES = [
  'token',
  'delete_token',
  'size',
  'from',
  'x-sveltekit-invalidated',
  '/',
  '/x',
  '__proto__',
];
const FORM_FIELDS = [...Object.keys(BLANK_LINK_FIELDS), 'password', 'query', 'referrer', 'confirm'];
const LINKS = {
  plain: {},
  guarded: { password: 'open sesame' },
  limited: { max_clicks: 5, forward_query: true },
};
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };

const ROUTES = findRoutes();
const CALLS = SUBJECTS.flatMap((subject) => subject.routes);
const FORMS = ROUTES.flatMap((route) => route.actions.map((action) => ({ ...route, action })));

let shrink: Shrink;
let site: Destination;
beforeAll(async () => {
  site = await startDestination();
  shrink = await startShrink({
    ALLOW_PRIVATE_TARGETS: 'true',
    TRUST_PROXY: 'loopback',
    UNSHORTEN_ALLOW_HOSTS: new URL(site.origin).host,
    // The limiter sees every odd address, and refuses nothing.
    RATE_LIMITS: '1000',
  });
  // With the lease taken, no check runs, and so nothing requests a link's odd destination.
  const redis = await connectRedis();
  await redis.setEx(`${shrink.prefix}:check-lease`, 3600, 'the test');
  redis.destroy();
});
afterAll(() => Promise.all([shrink.stop(), site.stop()]));

/** Brings back the links that earlier requests deleted. */
async function restoreLinks(): Promise<void> {
  for (const [customAlias, fields] of Object.entries(LINKS)) {
    // Asking first spares the server a password's hash, which is slow by design.
    const { status } = await shrink.api('GET', `/api/v1/links/${customAlias}`, { token: ADMIN_TOKEN });
    if (status !== 200)
      await shrink.api('POST', '/api/v1/shorten', { body: { url: site.origin, customAlias, ...fields } });
  }
}

let logRead = 0;

async function survive(path: string, options: SendOptions): Promise<Reply> {
  const reply = await send(shrink.origin, path, { ...options, cutAfterMs: 300 });
  const logged = shrink.output().slice(logRead);
  logRead += logged.length;
  expect(reply.status, logged).toBeLessThan(500);
  // A page's data and an enhanced form report a failure within a 200, so the log is what tells.
  expect(logged).not.toContain('A request failed');
  return reply;
}

const knownCode = fc.constantFrom(...Object.keys(LINKS));
const anyCode = fc.oneof(
  knownCode,
  oddUrlPart,
  fc.tuple(knownCode, oddUrlPart).map((parts) => parts.join('')),
);
const anyToken = fc.constantFrom(ADMIN_TOKEN, ADMIN_TOKEN, 'wrong', '');
const bearer = (token: string) => (token ? { authorization: `Bearer ${token}` } : {});
const anyBytes = fc.oneof(
  fc.json({ maxDepth: 2 }),
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
);
const asQuery = (fields: object) => new URLSearchParams(fields as Record<string, string>).toString();

describe('nothing that a client sends gives a 500', () => {
  it.each(ROUTES)('any method, path, query, header and body, at $id', async (route) => {
    await restoreLinks();
    const parameter = fc.oneof(
      fc.tuple(fc.constantFrom(...QUERY_NAMES), oddUrlPart).map((pair) => pair.join('=')),
      oddAddress(site.origin).map((url) => asQuery({ url })),
    );
    // A route that takes every method names none.
    const likely = route.methods.length > 0 ? route.methods : ['GET', 'POST'];
    const request = fc.record({
      method: fc.oneof(fc.constantFrom(...likely), fc.constantFrom(...METHODS)),
      path: anyCode.map((code) => pathOf(route, code)),
      asData: fc.constantFrom(false, false, route.isPage),
      query: fc.array(parameter, { maxLength: 2 }).map((parameters) => parameters.join('&')),
      headers: fc.tuple(anyToken, oddHeaders).map(([token, odd]) => ({ ...bearer(token), ...odd })),
      body: fc.option(anyBytes, { nil: undefined, freq: 2 }),
    });
    const property = fc.asyncProperty(request, async ({ path, asData, query, ...options }) => {
      await survive(`${asData ? dataPathOf(path) : path}?${query}`, options);
    });
    await fc.assert(property, RUNS);
  });

  it.each(CALLS.filter(({ body, query }) => body ?? query))(
    'odd values in the fields of $method $path, whose answers also keep to the document',
    async ({ method, path, body, query }) => {
      await restoreLinks();
      const fields = oddValue(toJsonSchema(body ?? query!, 'input'), '', site.origin);
      const property = fc.asyncProperty(knownCode, anyToken, fields, async (code, token, values) => {
        const search = body ? '' : `?${asQuery({ ...(values as object) })}`;
        const target = path.replace(/\{\w+\}/g, code) + search;
        const sent = body && JSON.stringify(values);
        const reply = await survive(target, { method, headers: bearer(token), body: sent });
        expect(contractViolation(method, target, reply)).toBeNull();
      });
      await fc.assert(property, RUNS);
    },
  );

  it.each(FORMS)('odd fields and files in the form at $id $action', async (form) => {
    await restoreLinks();
    const field = fc.constantFrom(...FORM_FIELDS).chain((name) => {
      const value = isAddressField(name) ? oddAddress(site.origin) : oddText;
      return fc.record({
        name: fc.constant(name),
        value,
        asFile: fc.constantFrom(false, false, false, true),
      });
    });
    const request = fc.record({
      code: knownCode,
      token: anyToken,
      url: oddAddress(site.origin),
      fields: fc.array(field, { maxLength: 3 }),
      accept: fc.constantFrom('text/html', 'application/json'),
    });
    const property = fc.asyncProperty(request, async ({ code, token, url, fields, accept }) => {
      const data = new FormData();
      for (const [name, value] of Object.entries({ token, url })) data.set(name, value);
      for (const { name, value, asFile } of fields) data.set(name, asFile ? new Blob([value]) : value);
      const encoded = new Response(
        fields.some(({ asFile }) => asFile) ? data : new URLSearchParams(asQuery(data)),
      );
      const headers = { accept, 'content-type': encoded.headers.get('content-type')! };
      const body = Buffer.from(await encoded.arrayBuffer());
      await survive(pathOf(form, code) + form.action, { method: 'POST', headers, body });
    });
    await fc.assert(property, RUNS);
  });
});

describe('a body that is too much is refused', () => {
  const OVERSIZED = 'x'.repeat(LIMITS.bodyBytes + 1);
  let code: string;
  beforeAll(async () => void ({ code } = await shrink.shorten({ url: site.origin, ...LINKS.guarded })));

  it.each(CALLS.filter(({ body }) => body))('by $method $path', async ({ method, path }) => {
    await restoreLinks();
    const refusalOf = async (body: string) => {
      const reply = await shrink.api(method, path.replace('{code}', 'plain'), { body, token: ADMIN_TOKEN });
      return [reply.status, reply.body.reason];
    };
    expect(await refusalOf(OVERSIZED)).toEqual([413, 'too_large']);
    expect(await refusalOf('['.repeat(200_000) + ']'.repeat(200_000))).toEqual([400, 'invalid_json']);
    expect(await refusalOf(`${'{"a":'.repeat(50_000)}1${'}'.repeat(50_000)}`)).toEqual([400, 'invalid_json']);
  });

  async function ownersSession(): Promise<string> {
    const { key } = (
      await shrink.api('POST', '/api/v1/workspaces', { body: { name: 'Cafe' }, token: ADMIN_TOKEN })
    ).body.data;
    const { headers } = await shrink.visit('/-/sign-in?/key', {
      method: 'POST',
      headers: FORM_TYPE,
      body: `key=${key}`,
    });
    return headers['set-cookie']!.map((cookie) => cookie.split(';')[0]).join('; ');
  }

  // Signing out reads no body.
  it.each(FORMS.filter(({ action }) => action !== '?/signOut'))(
    'by the form at $id $action',
    async (form) => {
      // A workspace's pages send a stranger to sign in, before they read anything.
      const cookie = /^\/-\/(links|workspace)/.test(form.id) ? await ownersSession() : undefined;
      const options = { method: 'POST', headers: { ...FORM_TYPE, cookie }, body: OVERSIZED };
      expect((await shrink.visit(pathOf(form, code) + form.action, options)).status).toBe(413);
    },
  );
});
