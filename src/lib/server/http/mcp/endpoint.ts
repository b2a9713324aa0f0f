import {
  createMcpHandler,
  isLegacyRequest,
  isSpecType,
  WebStandardStreamableHTTPServerTransport,
  type Server,
} from '@modelcontextprotocol/server';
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

/** The versions before 2026-07-28. The SDK's own handler would answer them with an event stream. */
async function answerOlder(server: Server, request: Request, parsedBody: unknown): Promise<Response> {
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  try {
    const response = await transport.handleRequest(request, { parsedBody });
    if (response.ok) return response;
    // What is left to refuse is a protocol version that the SDK does not speak.
    const { error }: { error: { message: string } } = await response.json();
    return failureResponse(failure('invalid_input', error.message));
  } finally {
    await server.close();
  }
}

/** Its refusals stay JSON-RPC errors, from which a client learns what version to use. */
async function answerCurrent(server: Server, request: Request, parsedBody: unknown): Promise<Response> {
  // The tools never change, so a subscription would only hold a connection open.
  const handler = createMcpHandler(() => server, { legacy: 'reject', maxSubscriptions: 0 });
  try {
    return await handler.fetch(request, { parsedBody });
  } finally {
    await handler.close();
  }
}

/** Answers one message with a server of its own. Nothing is kept, so any process can answer the next. */
export async function answerMcp({ request, locals }: RequestEvent): Promise<Response> {
  const body = await readJson(request);
  if (!body.ok) return failureResponse(body);
  if (Array.isArray(body.value)) return failureResponse(BATCH);
  if (!isSpecType.JSONRPCMessage(body.value)) return failureResponse(NOT_A_MESSAGE);

  const server = createMcpServer(async (name, input) => toToolResult(await runTool(locals, name, input)));
  const asJson = withJsonHeaders(request);
  const answer = (await isLegacyRequest(asJson, body.value)) ? answerOlder : answerCurrent;
  return answer(server, asJson, body.value);
}
