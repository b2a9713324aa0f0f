import { isPublic, linkState } from '$lib/domain/link';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import type { Statistics } from '$lib/domain/schemas/responses';
import { isoTime } from '$lib/domain/time';
import { readClicks } from '../storage/clicks';
import { roleOf } from './access';
import { findLink, INACTIVE } from './find-link';
import { limit } from './limit';
import type { Caller, Services } from './services';

export async function readStatistics(
  services: Services,
  caller: Caller,
  code: string,
): Promise<Result<Statistics>> {
  const refusal = await limit(services, caller, 'stats');
  if (refusal) return refusal;
  const link = await findLink(services, code);
  if (link === null) return NO_SUCH_LINK;
  const role = await roleOf(services, caller, link);
  if (!role.ok) return role;
  const now = services.clock();
  if (role.value === 'visitor') {
    const state = linkState(link, now);
    if (state === 'expired' || state === 'scheduled') return INACTIVE[state];
    if (link.statsTokenHash !== null) {
      return failure(
        'token_required',
        'These statistics are private. Give their token or the manage token.',
        'token',
      );
    }
  }
  return success({
    code: link.code,
    originalUrl: role.value === 'owner' || isPublic(link, now) ? link.url : null,
    clicks: await readClicks(services.store, link.code),
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
  });
}
