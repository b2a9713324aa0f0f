import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { isCallToolResult, type CallToolResult } from '@modelcontextprotocol/server';
import { serveStdio, StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import { z } from 'zod';
import { failureBody } from '$lib/server/http/openapi/failures';
import { failure, type Reason } from '$lib/domain/result';
import type { CreatedLink } from '$lib/domain/links/responses';
import { createMcpServer, type CallTool } from '$lib/server/http/mcp/server';
import { toToolResult } from '$lib/server/http/mcp/tools';
import { StartError } from '$lib/server/platform/errors';
import { saveLinks } from './client/saved-tokens';
import { findConnection } from './connection';

/** Half of what the SDK's clients wait, so that they hear the cause. */
const TIMEOUT_SECONDS = 30;

const toolAnswer = z.object({ result: z.custom<CallToolResult>(isCallToolResult) });

interface Connection {
  origin: string;
  token: string | undefined;
  /** For the person who starts it. */
  rights: string;
}

function refusal(reason: Reason, message: string): CallToolResult {
  return toToolResult(failure(reason, message));
}

/**
 * Finds the connection for `shrink mcp`. An assistant acts on text that strangers wrote, so it never gets a token
 * that merely lies in a file.
 */
function connectionForAssistant(asAdmin: boolean): Connection {
  const { origin, adminToken, key } = findConnection();
  if (asAdmin && adminToken === undefined) {
    throw new StartError(
      `--admin found no admin token for ${origin}. Set ADMIN_TOKEN, or DATA_DIR for a local server.`,
    );
  }
  if (!asAdmin && key !== undefined && process.env.SHRINK_KEY !== undefined)
    return { origin, token: key, rights: 'with a workspace’s key' };
  const token = asAdmin || adminToken === process.env.ADMIN_TOKEN?.trim() ? adminToken : undefined;
  return { origin, token, rights: `${token === undefined ? 'without' : 'with'} the admin token` };
}

async function readAnswer(origin: string, response: Response): Promise<CallToolResult> {
  const body: unknown = await response.json().catch(() => null);
  const answer = toolAnswer.safeParse(body);
  if (answer.success) return answer.data.result;
  const refused = failureBody.safeParse(body);
  if (refused.success) return refusal(refused.data.reason, refused.data.message);
  const advice =
    response.status >= 500 ? 'Try again in a moment.' : 'Set SHRINK_URL to the server’s own address.';
  return refusal(
    'unavailable',
    `${origin}/mcp answered ${response.status}, and not as Shrink does. ${advice}`,
  );
}

/**
 * Forwards a tool call to the server. `/mcp` keeps no session, so a call is one request, and the server may restart
 * between two.
 */
async function relay({ origin, token }: Connection, params: object): Promise<CallToolResult> {
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  try {
    const response = await fetch(`${origin}/mcp`, {
      method: 'POST',
      headers: {
        accept: 'application/json, text/event-stream',
        'content-type': 'application/json',
        ...(token !== undefined && { authorization: `Bearer ${token}` }),
      },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }),
      redirect: 'manual',
      signal,
    });
    return await readAnswer(origin, response);
  } catch (error) {
    if (signal.aborted) {
      return refusal(
        'unavailable',
        `${origin} did not answer within ${TIMEOUT_SECONDS} s. It may still carry out the call.`,
      );
    }
    const { cause } = error as { cause?: NodeJS.ErrnoException };
    return refusal(
      'unavailable',
      `Cannot reach ${origin} (${cause?.code ?? cause?.message ?? 'no answer'}). Start it with “shrink serve”, or set SHRINK_URL to a server that runs.`,
    );
  }
}

/** Reports bad input. It omits the error's text, which quotes the input and so may hold a token. */
function ignoreInput(): void {
  console.error('Ignored input that is not MCP. Send one JSON-RPC message a line.');
}

/**
 * Passes standard input on without its end, at which the SDK would drop running calls. It reports other text, which
 * the SDK would skip silently.
 */
function jsonLines(): PassThrough {
  const lines = new PassThrough();
  createInterface({ input: process.stdin }).on('line', (line) => {
    try {
      JSON.parse(line);
    } catch {
      return ignoreInput();
    }
    lines.write(`${line}\n`);
  });
  return lines;
}

/**
 * Speaks MCP on standard input and output until the input ends. Only tool calls need the server, so an
 * assistant that starts before it still has its tools.
 */
export async function mcp({ admin = false }: { admin?: boolean }): Promise<void> {
  const connection = connectionForAssistant(admin);
  const callTool: CallTool = async (name, input) => {
    const result = await relay(connection, { name, arguments: input });
    if (name === 'shorten_url' && !result.isError)
      saveLinks(connection.origin, [result.structuredContent as CreatedLink]);
    return result;
  };
  serveStdio(() => createMcpServer(callTool), {
    transport: new StdioServerTransport(jsonLines()),
    onerror: ignoreInput,
  });
  console.error(`Serving MCP on standard input and output for ${connection.origin}, ${connection.rights}.`);
}
