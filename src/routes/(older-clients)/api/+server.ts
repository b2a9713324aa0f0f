import { json } from '@sveltejs/kit';
import type { ServerInfo } from '$lib/server/http/adapters/older-schema';
import { ownOrigins } from '$lib/server/features/origins';
import { failureResponse } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller } }) => {
  const refusal = await app.limit(caller, 'api');
  if (refusal) return failureResponse(refusal);
  return json({
    server: 'online',
    end_points: ['/p/<encoded URL>', '/custom', '/custom/<encoded URL>:::69<shortId>', '/all'],
    domains: ownOrigins(app, caller).map((origin) => new URL(origin).host),
  } satisfies ServerInfo);
};
