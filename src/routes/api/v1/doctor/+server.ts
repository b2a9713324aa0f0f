import { checkUp } from '$lib/server/features/operating/findings';
import { ownOrigins } from '$lib/server/features/origins';
import { answer } from '$lib/server/http/api/serve';
import { unmapped } from '$lib/server/http/server/client';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = (event) => {
  const {
    locals: { app, caller, visit },
    platform,
    getClientAddress,
  } = event;
  const request = {
    peer: unmapped(getClientAddress()),
    port: platform?.req.socket.localPort ?? null,
    isForwarded: 'x-forwarded-for' in visit.headers || 'x-real-ip' in visit.headers,
    address: caller.address,
    origin: app.clients.origin(getClientAddress(), visit.headers),
    ownOrigins: ownOrigins(app, caller),
  };
  return answer(event, checkUp, request);
};
