import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { CallToolResultSchema } from '@modelcontextprotocol/sdk/types.js';
import { expect, onTestFinished } from 'vitest';
import { folderForTest } from '../for-test';
import type { Reply } from './http';
import { CLI } from '../server';

export type Assistant = Awaited<ReturnType<typeof connectAssistant>>;

/** The client of the SDK's first version, which greets with `initialize`, until the current test ends. */
async function connectAssistant(transport: Transport) {
  const client = new Client({ name: 'test', version: '1' });
  const protocolErrors: Error[] = [];
  client.onerror = (error) => protocolErrors.push(error);
  onTestFinished(() => client.close());
  await client.connect(transport);
  // From here on, the client holds every result against its tool's output schema.
  const { tools } = await client.listTools();

  /** The structured result, or the fields of the refusal. */
  async function call(name: string, input: Record<string, unknown> = {}): Promise<Reply['body']> {
    const result = CallToolResultSchema.parse(await client.callTool({ name, arguments: input }));
    const [first] = result.content;
    const fields = JSON.parse(first?.type === 'text' ? first.text : '');
    expect(result.structuredContent).toEqual(result.isError ? undefined : fields);
    expect('reason' in fields).toBe(result.isError === true);
    return fields;
  }

  return { client, tools, call, protocolErrors };
}

export function overHttp(origin: string, token?: string): Promise<Assistant> {
  const headers = token === undefined ? undefined : { authorization: `Bearer ${token}` };
  return connectAssistant(
    new StreamableHTTPClientTransport(new URL('/mcp', origin), { requestInit: { headers } }),
  );
}

/** `shrink mcp`, with an empty home, and by default in it. */
export function runMcp(env: Record<string, string>, flags: string[] = [], cwd?: string): Promise<Assistant> {
  const HOME = folderForTest();
  return connectAssistant(
    new StdioClientTransport({
      command: process.execPath,
      args: [CLI, 'mcp', ...flags],
      env: { HOME, ...env },
      cwd: cwd ?? HOME,
      stderr: 'ignore',
    }),
  );
}

export function overStdio(origin: string, token?: string): Promise<Assistant> {
  return runMcp({ SHRINK_URL: origin, ...(token !== undefined && { ADMIN_TOKEN: token }) });
}
