import type { RequestHandler } from './$types';

// Imported here, so that a server which no assistant calls never holds the SDK in memory.
export const POST: RequestHandler = async (event) =>
  (await import('$lib/server/http/mcp/endpoint')).answerMcp(event);
