import { rpcAnswer, rpcRequest } from '../../mcp/schema';
import type { Subject } from '../route';

export const assistants: Subject = {
  name: 'AI assistants',
  description: 'The Model Context Protocol. Its answers are JSON-RPC, and have no other envelope.',
  routes: [
    {
      id: 'mcp',
      method: 'POST',
      path: '/mcp',
      summary: 'MCP',
      description:
        'Streamable HTTP without sessions, one message a request. The tools are `shorten_url`, `expand_url`, `peek_url` and `url_stats`. Each takes the token and shares the rate limit of the route that does the same.',
      token: { of: 'owner', optional: true },
      rate: 'byTool',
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
  ],
};
