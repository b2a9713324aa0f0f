import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { JsonSchema } from '$lib/server/http/openapi/types';
import { shrinkForTest } from '../../support/for-test';
import { send } from '../../support/clients/http';
import { overHttp } from '../../support/clients/mcp';
import { oddValue } from '../../support/clients/odd-input';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const PING = { jsonrpc: '2.0', id: 1, method: 'ping' };
const toolCall = (name: string, input: object) => ({
  ...PING,
  method: 'tools/call',
  params: { name, arguments: input },
});

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

it('keeps no session, so another process answers a call without a greeting', async () => {
  const { code } = await (await overHttp(shrink.origin)).call('shorten_url', { url: 'example.com' });
  const other = await shrinkForTest(shrink.env);
  const { body, headers } = await other.api('POST', '/mcp', { body: toolCall('peek_url', { code }) });
  expect(body.result.structuredContent.originalUrl).toBe('https://example.com/');
  expect(headers['mcp-session-id']).toBeUndefined();
});

it('takes a link’s token in the header too', async () => {
  const { code, statsToken } = await shrink.shorten({ private_stats: true });
  expect(await (await overHttp(shrink.origin, statsToken)).call('url_stats', { code })).toMatchObject({
    clicks: 0,
  });
});

it('refuses a batch, and runs none of its calls', async () => {
  const body = [toolCall('shorten_url', { url: 'example.com', customAlias: 'batched' })];
  const reply = await shrink.api('POST', '/mcp', { body });
  expect([reply.status, reply.body.message]).toEqual([400, expect.stringContaining('not a batch')]);
  expect((await shrink.api('GET', '/api/v1/peek/batched')).status).toBe(404);
});

it('says what is wrong with a request that is not MCP', async () => {
  expect((await shrink.api('POST', '/mcp', { body: { url: 'a' } })).body.message).toMatch(/not a JSON-RPC/);
  const headers = { 'mcp-protocol-version': '1999-01-01' };
  expect((await shrink.api('POST', '/mcp', { body: PING, headers })).body.message).toMatch(
    /supported versions/,
  );
  const stream = await send(shrink.origin, '/mcp', { headers: { accept: 'text/event-stream' } });
  expect([stream.status, stream.headers.allow]).toEqual([405, 'POST']);
});

it('lets a client in a browser send the protocol’s header', async () => {
  const { headers } = await send(shrink.origin, '/mcp', { method: 'OPTIONS' });
  expect(headers['access-control-allow-headers']).toContain('mcp-protocol-version, mcp-method, mcp-name');
});

it('answers any arguments with a refusal or a result that fits the output schema', async () => {
  const { tools, call } = await overHttp(shrink.origin, ADMIN_TOKEN);
  for (const { name, inputSchema } of tools) {
    const input = oddValue(inputSchema as JsonSchema, '', 'https://example.com');
    const property = fc.asyncProperty(input, async (values) => {
      expect((await call(name, { ...(values as object) })).reason).not.toBe('internal');
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  }
});

it('loads the SDK at the first call, and not before', async () => {
  const traced = await shrinkForTest({ NODE_DEBUG: 'esm' });
  await traced.shorten();
  await traced.visit('/-/docs');
  expect(traced.output().includes('@modelcontextprotocol')).toBe(false);
  await traced.api('POST', '/mcp', { body: PING });
  await expect.poll(() => traced.output().includes('@modelcontextprotocol')).toBe(true);
});
