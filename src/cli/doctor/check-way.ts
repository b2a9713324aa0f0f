import { serverAddress } from '$lib/domain/base-path';
import { checkUpAnswer, type CheckUpAnswer } from '$lib/domain/operating/check-up';
import { isPublicAddress } from '$lib/domain/urls/hosts/address';
import { proxyAdvice } from '$lib/server/features/operating/findings';
import { errorText } from '$lib/server/platform/errors';
import type { Config } from '$lib/server/platform/settings/config';
import { parseObject } from '../client/api';

const TIMEOUT_MS = 10_000;
/** Above the megabyte that proxies commonly allow. */
const PROBE_BYTES = 2 * 2 ** 20;

function ask(url: string, init: RequestInit): Promise<Response> {
  return fetch(url, { ...init, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
}

/** The server's check-up, or a sentence that says why there is none. Throws if nothing answers. */
export async function askServer(origin: string, token: string): Promise<CheckUpAnswer | string> {
  const response = await ask(`${origin}/api/v1/doctor`, { headers: { authorization: `Bearer ${token}` } });
  const body = parseObject(await response.text());
  const answer = checkUpAnswer.safeParse(body?.data).data;
  if (answer) return answer;
  if (body?.reason === 'token_required')
    return `The proxy at ${origin} drops the Authorization header, which the API needs. Let it pass.`;
  if (body?.reason === 'wrong_token')
    return `${origin} leads to a Shrink with another admin token. Run this where that server runs, with its settings.`;
  if (body?.reason === 'unavailable') return `The server at ${origin} cannot reach its Redis.`;
  const location = response.headers.get('location');
  if (location) return `${origin} redirects to ${location}. Give the address that visitors end up at.`;
  return `${origin} answers ${response.status}, and not as this Shrink would. Check what listens there, and where a proxy sends its requests.`;
}

function judgeRequest(config: Config, url: URL, request: CheckUpAnswer['request']): string[] {
  const findings = [];
  const isDirect = url.protocol === 'http:' && Number(url.port || 80) === request.port;
  if (!isDirect && !request.isForwarded) {
    findings.push(
      'No X-Forwarded-For header arrives. If there is a proxy, have it send one, or its visitors share one rate limit.',
    );
  }
  // The server itself tells of a proxy on a private network.
  if (request.isForwarded && request.address === request.peer && isPublicAddress(request.peer)) {
    findings.push(proxyAdvice(config, request.peer));
  }
  if (URL.parse(request.origin ?? '')?.hostname !== url.hostname) {
    findings.push(
      `The proxy asks for ${request.origin}, not for ${url.host}. Have it pass the Host header on.`,
    );
  }
  if (!request.ownOrigins.includes(serverAddress(url))) {
    findings.push(`Short links start with ${request.ownOrigins[0]}. Set ORIGIN=${serverAddress(url)}`);
  }
  return findings;
}

/** Checks that a proxy lets a large upload through. It sends no token, so nothing is imported. */
async function checkBodyLimit(origin: string): Promise<string[]> {
  const response = await ask(`${origin}/api/v1/import`, {
    method: 'POST',
    body: Buffer.alloc(PROBE_BYTES),
  }).catch(() => null);
  await response?.body?.cancel();
  if (response !== null && response.status !== 413) return [];
  return [
    `The proxy refuses a request of ${PROBE_BYTES / 2 ** 20} MB, so imports and restores will fail. Raise its limit on request bodies.`,
  ];
}

/** Calls the server at its public address, and gives what goes wrong on the way. */
export async function checkWay(config: Config, url: URL, token: string): Promise<string[]> {
  const answer = await askServer(serverAddress(url), token).catch(
    (error: Error) =>
      `Cannot reach ${serverAddress(url)} (${errorText(error.cause ?? error)}). Check its DNS record, its certificate and the proxy.`,
  );
  if (typeof answer === 'string') return [answer];
  return [
    ...answer.findings,
    ...judgeRequest(config, url, answer.request),
    ...(await checkBodyLimit(serverAddress(url))),
  ];
}
