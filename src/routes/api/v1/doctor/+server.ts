import type { CheckUpAnswer } from '$lib/domain/operating/check-up';
import { success } from '$lib/domain/result';
import { checkUp } from '$lib/server/features/operating/findings';
import { ownOrigins } from '$lib/server/features/origins';
import { respond } from '$lib/server/http/api/respond';
import { unmapped } from '$lib/server/http/server/client';
import type { RequestHandler } from './$types';

export const GET: RequestHandler = async ({ locals: { app, caller, visit }, platform, getClientAddress }) => {
  const findings = await checkUp(app, caller);
  if (!findings.ok) return respond(findings);
  const request = {
    peer: unmapped(getClientAddress()),
    port: platform?.req.socket.localPort ?? null,
    isForwarded: 'x-forwarded-for' in visit.headers || 'x-real-ip' in visit.headers,
    address: caller.address,
    origin: app.clients.origin(getClientAddress(), visit.headers),
    ownOrigins: ownOrigins(app, caller),
  };
  return respond(success<CheckUpAnswer>({ findings: findings.value, request }));
};
