import { z } from 'zod';
import { shortenRequest, utmRequest, verifyRequest } from '$lib/domain/links/requests';
import { createdLink, taggedLink } from '$lib/domain/links/responses';
import { statisticsQuery } from '$lib/domain/statistics/schema';

const code = z.string().describe('The link’s code or alias, or its whole short URL on this server.');

export const shortenArguments = z.strictObject({ ...utmRequest.partial().shape, ...shortenRequest.shape });

export const shortenedLink = z.strictObject({ ...taggedLink.partial().shape, ...createdLink.shape });

export const expandArguments = z.strictObject({ code, ...verifyRequest.shape });

export const peekArguments = z.strictObject({
  code,
  token: z.string().optional().describe('The link’s manageToken, to see what is hidden from visitors.'),
});

export const statisticsArguments = z.strictObject({
  code,
  ...statisticsQuery.shape,
  token: z.string().optional().describe('The link’s statsToken or manageToken, for private statistics.'),
});

const envelope = {
  jsonrpc: z.literal('2.0'),
  id: z.union([z.string(), z.int()]).optional().describe('Pairs an answer with its request.'),
};

/** The outlines of JSON-RPC, for the API reference. The SDK checks the messages themselves. */
export const rpcRequest = z.strictObject({
  ...envelope,
  method: z.string().describe('Such as `initialize`, `tools/list` or `tools/call`.'),
  params: z.looseObject({}).optional().describe('For `tools/call`, the tool’s `name` and its `arguments`.'),
});

export const rpcAnswer = z.strictObject({
  ...envelope,
  result: z.looseObject({}).optional().describe('A tool’s refusal is a result too, with `isError`.'),
  error: z
    .looseObject({ code: z.int(), message: z.string() })
    .optional()
    .describe('For an unknown method or tool.'),
});
