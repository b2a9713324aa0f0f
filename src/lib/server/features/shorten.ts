import { isReserved, parseAlias } from '$lib/domain/code';
import { parseDestination } from '$lib/domain/destination';
import type { Link } from '$lib/domain/link';
import { failure, success, type Result } from '$lib/domain/result';
import { shortenRequest, type ShortenRequest } from '$lib/domain/schemas/requests';
import type { CreatedLink } from '$lib/domain/schemas/responses';
import { SECOND_MS } from '$lib/domain/time';
import { validate } from '$lib/domain/validate';
import { hashToken, newLinkId, newToken, randomCode } from '../platform/secrets';
import { claimCode } from '../storage/links';
import { toOwnerView } from './owner-view';
import type { Caller, Services } from './services';

function expiryOf(request: ShortenRequest, now: number, defaultTtlSeconds?: number): Result<number | null> {
  if (request.expires_at) {
    if (request.ttl_seconds)
      return failure('invalid_input', 'Give ttl_seconds or expires_at, not both.', 'expires_at');
    const expiresAt = Date.parse(request.expires_at);
    return expiresAt > now
      ? success(expiresAt)
      : failure('invalid_input', 'The expiry must be in the future.', 'expires_at');
  }
  const ttlSeconds = request.ttl_seconds ?? defaultTtlSeconds;
  return success(ttlSeconds === undefined ? null : now + ttlSeconds * SECOND_MS);
}

/** Every third collision adds a character, so that a crowded code length cannot stop creation. */
async function claimRandomCode({ store, config }: Services, draft: Omit<Link, 'code'>): Promise<Link> {
  for (let attempt = 0; ; attempt++) {
    const link = { ...draft, code: randomCode(config.CODE_LENGTH + Math.floor(attempt / 3)) };
    if (!isReserved(link.code) && (await claimCode(store, link))) return link;
  }
}

async function claimAlias(
  { store }: Services,
  draft: Omit<Link, 'code'>,
  typed: string,
): Promise<Result<Link>> {
  const alias = parseAlias(typed);
  if (!alias.ok) return alias;
  const link = { ...draft, code: alias.value };
  if (await claimCode(store, link)) return success(link);
  return failure('alias_taken', `“${link.code}” is taken. Choose another alias.`, 'customAlias');
}

export async function shorten(
  services: Services,
  caller: Caller,
  input: unknown,
): Promise<Result<CreatedLink>> {
  const { config, clock } = services;
  const parsed = validate(shortenRequest, input);
  if (!parsed.ok) return parsed;
  const request = parsed.value;
  const now = clock();

  const url = parseDestination(request.url, {
    allowPrivate: config.ALLOW_PRIVATE_TARGETS,
    ownOrigins: [caller.origin],
  });
  if (!url.ok) return url;
  const expiresAt = expiryOf(request, now, config.DEFAULT_TTL_SECONDS);
  if (!expiresAt.ok) return expiresAt;

  const token = newToken();
  const draft = {
    id: newLinkId(),
    url: url.value,
    createdAt: now,
    expiresAt: expiresAt.value,
    tokenHash: hashToken(token),
  };
  const link = request.customAlias
    ? await claimAlias(services, draft, request.customAlias)
    : success(await claimRandomCode(services, draft));
  if (!link.ok) return link;
  return success({ ...toOwnerView(link.value, 0, caller.origin), manageToken: token, deleteToken: token });
}
