// The links that bear on a code: those that look like it, those above it, and those under it.
import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, type Failure } from '$lib/domain/result';
import { refOf, type LinkName } from '$lib/domain/urls/ref';
import { lookAlikesOf } from '../../platform/look-alikes';
import { readLookAlike } from '../../storage/links/lists/look-alikes';
import { linksUnder } from '../../storage/links/lists/nested';
import { readReservations } from '../../storage/links/lists/retired';
import { readHolders, type Holder } from '../../storage/links/look-up';
import type { Store } from '../../storage/store';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import { knownLinkRole, requireOnLink } from '../access/link-roles';
import { can, isStranger } from '../access/permissions';
import type { Caller, Services } from '../services';

/** The links that a reader would take this code for, in any case or by look-alike letters. What is kept for another workspace counts as retired. */
export async function findRivals(
  store: Store,
  { ownDomain, code }: LinkName,
  workspace: string | null,
): Promise<NonNullable<Holder>[]> {
  const spellings = [code, ...lookAlikesOf(code)];
  const twins = await Promise.all(spellings.map((each) => readLookAlike(store, { ownDomain, code: each })));
  const codes = [...spellings, ...twins.filter((twin) => twin !== undefined)];
  const [holders, reservations] = await Promise.all([
    readHolders(store, ownDomain, codes),
    readReservations(
      store,
      codes.map((each) => refOf({ ownDomain, code: each })),
    ),
  ]);
  const isKept = reservations.some((id) => id !== null && id !== workspace);
  return [...holders.filter((holder) => holder !== null), ...(isKept ? (['retired'] as const) : [])];
}

interface Ancestor {
  above: string;
  holder: NonNullable<Holder>;
}

/** Those that hold a start of the code up to a slash, the nearest first. */
async function findAncestors(store: Store, { ownDomain, code, workspace }: Link): Promise<Ancestor[]> {
  const starts = [...code.matchAll(/(?<=.)\//g)].map(({ index }) => code.slice(0, index)).reverse();
  const found = await Promise.all(
    starts.map(async (above) => {
      const [holder] = await findRivals(store, { ownDomain, code: above }, workspace);
      return holder ? { above, holder } : [];
    }),
  );
  return found.flat();
}

/** A locked link that forwards its path fixes where every path under it leads, at any depth. */
function lockRefusal(ancestors: Ancestor[], field: string): Failure | null {
  const { above } =
    ancestors.find(({ holder }) => holder !== 'retired' && holder.locked && holder.forwardPath) ?? {};
  if (above === undefined) return null;
  const message = phrase('“{above}” is locked and forwards this path, so where it leads can never change.', {
    above,
  });
  return failure('locked', message, field);
}

/** The nearest link above a code decides who may have it, unless a lock further up lets nobody. */
export async function parentRefusal(services: Services, caller: Caller, link: Link): Promise<Failure | null> {
  const ancestors = await findAncestors(services.store, link);
  const [nearest] = ancestors;
  const locked = lockRefusal(ancestors, 'customAlias');
  if (locked || !nearest || can(caller, 'claimAnyFreeCode')) return locked;
  const { above, holder } = nearest;
  const refusal = holder === 'retired' ? NO_SUCH_LINK : await requireOnLink(services, caller, holder);
  if (refusal === null || refusal.reason === 'rate_limited') return refusal;
  const message = phrase(
    '“{alias}” lies under the link “{above}”, so it takes that link’s manage token or an editor’s key. Or choose another alias.',
    { alias: link.code, above },
  );
  return failure('forbidden', message, 'customAlias');
}

/** Whether the caller is a stranger, and the admin or a trusted workspace has links under this code. */
export async function isGuardedPrefix(
  { store }: Services,
  caller: Caller,
  { ownDomain, code }: Link,
): Promise<boolean> {
  if (!isStranger(caller)) return false;
  const lists = await Promise.all(
    [code, ...lookAlikesOf(code)].map((each) =>
      linksUnder(store, { ownDomain, code: each }, LIMITS.linksUnderPrefix),
    ),
  );
  if (lists.includes(null)) return true;
  const links = lists.flatMap((list) => list ?? []).filter((link) => knownLinkRole(caller, link) !== 'owner');
  // A link without a token or a workspace is the admin's alone.
  if (links.some((link) => link.workspace === null && (link.nestedByAdmin || link.tokenHash === null)))
    return true;
  const workspaces = await readWorkspaces(store, [
    ...new Set(links.flatMap(({ workspace }) => workspace ?? [])),
  ]);
  return workspaces.some(({ workspace }) => workspace.trusted);
}

/** A link that begins to forward its path takes over the paths under it, as a new link there would. */
export async function forwardingRefusal(
  services: Services,
  caller: Caller,
  before: Link,
  after: Link,
): Promise<Failure | null> {
  if (before.forwardPath || !after.forwardPath) return null;
  const message = 'Links of this server’s members lie under this code, so it cannot forward its path.';
  return (
    lockRefusal(await findAncestors(services.store, after), 'forward_path') ??
    ((await isGuardedPrefix(services, caller, after)) ? failure('forbidden', message, 'forward_path') : null)
  );
}
