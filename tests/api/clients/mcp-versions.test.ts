import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { folderForTest } from '../../support/for-test';
import { CLI, startShrink, type Shrink } from '../../support/server';

const VERSION = '2026-07-28';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

const TRANSPORTS = {
  HTTP: () => new StreamableHTTPClientTransport(new URL('/mcp', shrink.origin)),
  stdio() {
    const HOME = folderForTest();
    const env = { HOME, SHRINK_URL: shrink.origin };
    return new StdioClientTransport({
      command: process.execPath,
      args: [CLI, 'mcp'],
      env,
      cwd: HOME,
      stderr: 'ignore',
    });
  },
};

it.each(['HTTP', 'stdio'] as const)(
  `a client that is pinned to ${VERSION} works over %s`,
  async (transport) => {
    const client = new Client(
      { name: 'test', version: '1' },
      { versionNegotiation: { mode: { pin: VERSION } } },
    );
    onTestFinished(() => client.close());
    await client.connect(TRANSPORTS[transport]());
    expect(client.getNegotiatedProtocolVersion()).toBe(VERSION);
    expect((await client.listTools()).tools).toHaveLength(9);

    const made = await client.callTool({
      name: 'shorten_url',
      arguments: { url: 'example.com', customAlias: transport },
    });
    expect(made.structuredContent).toMatchObject({ shortUrl: `${shrink.origin}/${transport}` });
    expect(await client.callTool({ name: 'peek_url', arguments: { code: 'missing' } })).toMatchObject({
      isError: true,
    });
  },
);
