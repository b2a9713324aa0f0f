import { json } from '@sveltejs/kit';
import { success } from '$lib/domain/result';
import { operation } from '$lib/server/features/operation';
import { ownOrigins } from '$lib/server/features/origins';
import { failureResponse } from '$lib/server/http/api/respond';
import { olderClients } from '$lib/server/operations/older-clients';
import type { ServerInfo } from '$lib/server/operations/older-schema';
import type { RequestHandler } from './$types';

const describeServer = operation(olderClients.routes.olderServerInfo, (services, caller) =>
  success<ServerInfo>({
    server: 'online',
    end_points: ['/p/<encoded URL>', '/custom', '/custom/<encoded URL>:::69<shortId>', '/all'],
    domains: ownOrigins(services, caller).map((origin) => new URL(origin).host),
  }),
);

export const GET: RequestHandler = async ({ locals: { app, caller } }) => {
  const info = await describeServer(app, caller, {});
  return info.ok ? json(info.value) : failureResponse(info);
};
