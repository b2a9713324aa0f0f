import type { Link } from '$lib/domain/links/link';
import { failure, success } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { managing } from '../../operations/managing';
import { withdrawEntries } from '../../storage/changes/withdraw';
import { ownedLink } from '../access/link-roles';
import { can, may } from '../access/permissions';
import { historyOf } from '../links/views';
import { operation } from '../operation';
import { retryWhileStale } from '../retry';
import type { Caller } from '../services';
import { noteActivity } from '../workspaces/activity';

const NOT_ALLOWED = failure(
  'forbidden',
  'Only the admin, or an owner of a trusted workspace, can withdraw a history entry.',
  'token',
);
const LOCKED = failure('locked', 'This link is locked, so its history stays as it is.');
const NO_SUCH_ENTRY = failure('not_found', 'No entry of this link’s history has this time.', 'replaced_at');

/** Anyone can own an untrusted workspace, and a history that anyone could hide would prove nothing. */
export function mayWithdraw(caller: Caller, { workspace }: Pick<Link, 'workspace'>): boolean {
  return may(caller, 'manage', workspace) && can({ ...caller, workspace }, 'withdrawHistory');
}

export const withdrawHistory = operation(
  managing.routes.withdrawHistory,
  (services, caller, { code, input }) =>
    retryWhileStale(async () => {
      const stored = await ownedLink(services, caller, code);
      if (!stored.ok) return stored;
      const { link } = stored.value;
      if (!mayWithdraw(caller, link)) return NOT_ALLOWED;
      if (link.locked) return LOCKED;
      const outcome = await withdrawEntries(
        services.store,
        stored.value,
        Date.parse(input.replaced_at),
      ).finally(() => services.cache.forget(refOf(link)));
      if (outcome === 'stale') return outcome;
      if (outcome === 'missing') return NO_SUCH_ENTRY;
      if (outcome === 'withdrawn')
        await noteActivity(services, caller, link.workspace, 'history.withdrawn', link);
      return success({ code: link.code, history: await historyOf(services, caller, link, 'owner') });
    }),
);
