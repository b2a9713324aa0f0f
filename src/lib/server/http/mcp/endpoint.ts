import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { JSONRPCMessageSchema } from '@modelcontextprotocol/sdk/types.js';
import type { RequestEvent } from '@sveltejs/kit';
import { failure } from '$lib/domain/result';
import { failureResponse } from '../api/respond';
import { readJson } from '../api/body';
import { runTool } from './run-tool';
import { createMcpServer } from './server';
import { toToolResult } from './tools';

/** The protocol has dropped batches, and one small request could ask for the list of tools many times. */
const BATCH = failure('invalid_input', 'Send one JSON-RPC message a request, not a batch.');
const NOT_A_MESSAGE = failure(
  'invalid_input',
  'The body is not a JSON-RPC message, such as {"jsonrpc":"2.0","id":1,"method":"tools/list"}.',
);

/** As in the rest of the API, a body is JSON and so is the answer, whatever the headers say. */
function withJsonHeaders({ url, headers: sent }: Request): Request {
  const headers = new Headers(sent);
  headers.set('content-type', 'application/json');
  headers.set('accept', 'application/json, text/event-stream');
  return new Request(url, { method: 'POST', headers });
}

/** Answers one message with a server of its own. Nothing is kept, so any process can answer the next. */
export async function answerMcp({ request, locals }: RequestEvent): Promise<Response> {
  const body = await readJson(request);
  if (!body.ok) return failureResponse(body);
  if (Array.isArray(body.value)) return failureResponse(BATCH);
  if (!JSONRPCMessageSchema.safeParse(body.value).success) return failureResponse(NOT_A_MESSAGE);

  const server = createMcpServer(async (name, input) => toToolResult(await runTool(locals, name, input)));
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  try {
    const response = await transport.handleRequest(withJsonHeaders(request), { parsedBody: body.value });
    if (response.ok) return response;
    // What is left to refuse is a protocol version that the SDK does not speak.
    const { error }: { error: { message: string } } = await response.json();
    return failureResponse(failure('invalid_input', error.message));
  } finally {
    await server.close();
  }
}
