import { linkState } from '$lib/domain/link';
import { failure, NO_SUCH_LINK, success, type Result } from '$lib/domain/result';
import type { Statistics } from '$lib/domain/schemas/responses';
import { isoTime } from '$lib/domain/time';
import { readClicks } from '../storage/clicks';
import { findLink } from './find-link';
import type { Services } from './services';

export async function readStatistics(services: Services, code: string): Promise<Result<Statistics>> {
  const link = await findLink(services, code);
  if (link === null) return NO_SUCH_LINK;
  if (linkState(link, services.clock()) === 'expired') return failure('expired', 'This link has expired.');
  return success({
    code: link.code,
    originalUrl: link.url,
    clicks: await readClicks(services.store, link.code),
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
  });
}
