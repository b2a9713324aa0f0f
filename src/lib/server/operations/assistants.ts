import { z } from 'zod';
import { subject } from './declaration';

const envelope = {
  jsonrpc: z.literal('2.0'),
  id: z.union([z.string(), z.int()]).optional().describe('Pairs an answer with its request.'),
};

/** The outlines of JSON-RPC, for the API reference. The SDK checks the messages themselves. */
const rpcRequest = z.strictObject({
  ...envelope,
  method: z.string().describe('Such as `initialize`, `tools/list` or `tools/call`.'),
  params: z.looseObject({}).optional().describe('For `tools/call`, the tool’s `name` and its `arguments`.'),
});

const rpcAnswer = z.strictObject({
  ...envelope,
  result: z.looseObject({}).optional().describe('A tool’s refusal is a result too, with `isError`.'),
  error: z
    .looseObject({ code: z.int(), message: z.string() })
    .optional()
    .describe('For an unknown method or tool.'),
});

export const assistants = subject({
  name: 'AI assistants',
  description: 'The Model Context Protocol. Its answers are JSON-RPC, and have no other envelope.',
  routes: {
    mcp: {
      method: 'POST',
      path: '/mcp',
      summary: 'MCP',
      description:
        'Streamable HTTP without sessions, one message a request. It speaks version 2026-07-28 and the earlier ones. The tools are `shorten_url`, `expand_url`, `peek_url`, `url_stats`, `period_stats`, `list_links` and `search_links`. Each takes the token and shares the rate limit of the route that does the same.',
      permission: 'optionalToken',
      dispatches: true,
      body: rpcRequest,
      answers: {
        200: { description: 'The answer to a request.', json: rpcAnswer },
        202: { description: 'A notification was accepted.' },
      },
      example: {
        body: {
          jsonrpc: '2.0',
          id: 1,
          method: 'tools/call',
          params: { name: 'peek_url', arguments: { code: 'menu' } },
        },
      },
    },
  },
});
