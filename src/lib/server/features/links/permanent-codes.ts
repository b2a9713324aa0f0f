// A locked link's code is never freed, and with REUSE_CODES=false no visited link's is. So strangers may add only so many.
import { phrase } from '$lib/domain/languages/wording';
import { formatCount, LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, type Failure } from '$lib/domain/result';
import { countEnded, countRetired } from '../../storage/links/lists/gone-links';
import { isStranger } from '../access/permissions';
import type { Caller, Uses } from '../services';

const NO_MORE_LOCKS = failure(
  'forbidden',
  `This server keeps ${formatCount(LIMITS.permanentCodes)} codes of links that are gone, so only the admin and trusted workspaces can lock more. Leave the link unlocked, or ask the operator.`,
  'locked',
);
const NO_MORE_LINKS = failure(
  'forbidden',
  phrase(
    'This server gives no code out twice, and has no room to remember more. Ask its operator for a key.',
  ),
);

export async function lockingRefusal({ store }: Uses<'store'>, caller: Caller): Promise<Failure | null> {
  const isFull = isStranger(caller) && (await countRetired(store)) >= LIMITS.permanentCodes;
  return isFull ? NO_MORE_LOCKS : null;
}

/** Why the caller may not make this link, or any if none is given. It asks Redis only where a code could become permanent. */
export async function newCodeRefusal(
  services: Uses<'config' | 'store'>,
  caller: Caller,
  link?: Link,
): Promise<Failure | null> {
  const isKeptForGood = !services.config.REUSE_CODES && isStranger(caller);
  if (isKeptForGood && (await countEnded(services.store)) >= LIMITS.permanentCodes) return NO_MORE_LINKS;
  return link?.locked ? lockingRefusal(services, caller) : null;
}
