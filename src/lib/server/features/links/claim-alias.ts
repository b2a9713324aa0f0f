// Who may have which code. The admin is held to none of it but that the exact code is free.
import { phrase } from '$lib/domain/languages/wording';
import type { Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { parseAlias } from '$lib/domain/urls/alias';
import { trimCode } from '$lib/domain/urls/candidates';
import { decodePath, foldCode, isCode, isReserved } from '$lib/domain/urls/code';
import { pastedPlace } from '$lib/domain/urls/hosts/own-url';
import { refOf, type LinkName } from '$lib/domain/urls/ref';
import { lookAlikesOf } from '../../platform/look-alikes';
import { claimCode } from '../../storage/links/links';
import { readEnded } from '../../storage/links/lists/ended';
import { sweepIndex } from '../../storage/links/lists/link-index';
import { readLookAlike } from '../../storage/links/lists/look-alikes';
import { readReservations } from '../../storage/links/lists/retired';
import { readHolders, type Holder } from '../../storage/links/look-up';
import type { Store } from '../../storage/store';
import { requireOnLink } from '../access/link-roles';
import { can } from '../access/permissions';
import { ownPlaces } from '../origins';
import type { Caller, Services, Uses } from '../services';

const USED_BEFORE = phrase('was used before, and this server gives no code out twice');

function taken(code: string, why = phrase('is taken')): Failure {
  return failure(
    'alias_taken',
    phrase('“{alias}” {cause}. Choose another alias.', { alias: code, cause: why }),
    'customAlias',
  );
}

/** The links that a reader would take this code for, in any case or by look-alike letters. What is kept for another workspace counts as retired. */
async function findRivals(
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

/** With `keepsBoth`, the links of its own workspace are no rivals. */
async function rivalRefusal(
  { store }: Uses<'store'>,
  link: Link,
  keepsBoth = false,
): Promise<Failure | null> {
  const { code } = link;
  if (lookAlikesOf(code).some(isReserved)) return taken(code, phrase('looks like a reserved name'));
  const rival = (await findRivals(store, link, link.workspace)).find(
    (each) => !keepsBoth || each === 'retired' || each.workspace !== link.workspace,
  );
  if (rival === undefined) return null;
  if (rival === 'retired' || rival.code === code) return taken(code);
  return taken(
    code,
    foldCode(rival.code) === foldCode(code)
      ? phrase('is taken, in other letter case')
      : phrase('looks too much like another link'),
  );
}

/** The nearest link above a code decides who may have it. */
async function parentRefusal(
  services: Services,
  caller: Caller,
  { ownDomain, code, workspace }: Link,
): Promise<Failure | null> {
  for (let slash = code.lastIndexOf('/'); slash > 0; slash = code.lastIndexOf('/', slash - 1)) {
    const above = code.slice(0, slash);
    const [parent] = await findRivals(services.store, { ownDomain, code: above }, workspace);
    if (parent === undefined) continue;
    if (parent !== 'retired' && parent.locked && parent.forwardPath) {
      return failure(
        'locked',
        phrase('“{above}” is locked and forwards this path, so where it leads can never change.', { above }),
        'customAlias',
      );
    }
    const refusal = can(caller, 'claimAnyFreeCode')
      ? null
      : parent === 'retired'
        ? NO_SUCH_LINK
        : await requireOnLink(services, caller, parent);
    if (refusal === null || refusal.reason === 'rate_limited') return refusal;
    const message = phrase(
      '“{alias}” lies under the link “{above}”, so it takes that link’s manage token or an editor’s key. Or choose another alias.',
      { alias: code, above },
    );
    return failure('forbidden', message, 'customAlias');
  }
  return null;
}

async function areKeptBack(
  { config, clock, store }: Uses<'config' | 'clock' | 'store'>,
  links: Link[],
): Promise<boolean[]> {
  if (config.REUSE_CODES) return links.map(() => false);
  // A link that Redis has just let expire is not yet known to have ended.
  while (await sweepIndex(store, clock()));
  return Promise.all(links.map(async (link) => (await readEnded(store, refOf(link))) !== null));
}

async function isKeptBack(services: Uses<'config' | 'clock' | 'store'>, link: Link): Promise<boolean> {
  return (await areKeptBack(services, [link])).includes(true);
}

/** An import may bring what no alias has: invisible characters, and endings that a visit to another link is forgiven. */
function readingsOf(link: Link): Link[] {
  const visible = link.code.replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  const codes = new Set([link.code, trimCode(visible), trimCode(visible.replace(/&[^&=/]+=.*/, ''))]);
  return [...codes].filter(isCode).map((code) => ({ ...link, code }));
}

/** Why an import may not have each of these free codes, if it may not. */
export async function importRefusals(
  services: Services,
  caller: Caller,
  links: Link[],
): Promise<(Failure | null)[]> {
  const takesAny = can(caller, 'claimAnyFreeCode');
  const keptBack = takesAny ? [] : await areKeptBack(services, links);
  // Links side by side have the same ones above them, so the admin's many are asked about once.
  const above = new Map<string, Promise<Failure | null>>();
  function adminRefusal(link: Link): Promise<Failure | null> | null {
    if (!link.code.includes('/')) return null;
    const folder = refOf(link).replace(/[^/]*$/, '');
    if (!above.has(folder)) above.set(folder, parentRefusal(services, caller, link));
    return above.get(folder) ?? null;
  }
  async function memberRefusal(link: Link, index: number): Promise<Failure | null> {
    if (keptBack[index]) return taken(link.code, USED_BEFORE);
    for (const reading of readingsOf(link)) {
      const refusal = isReserved(reading.code)
        ? taken(link.code, phrase('looks like a reserved name'))
        : ((await rivalRefusal(services, reading, true)) ?? (await parentRefusal(services, caller, reading)));
      if (refusal) return refusal;
    }
    return null;
  }
  return Promise.all(links.map(takesAny ? adminRefusal : memberRefusal));
}

/** Stores a link under a code that nobody chose, and says whether it was free. */
export async function claimGenerated(
  services: Uses<'config' | 'clock' | 'store'>,
  link: Link,
): Promise<boolean> {
  return !isReserved(link.code) && !(await isKeptBack(services, link)) && claimCode(services.store, link);
}

/** Stores a draft under an alias as it was typed, which may be a whole short link. */
export async function claimAlias(
  services: Services,
  caller: Caller,
  draft: Link,
  typed: string,
): Promise<Result<Link>> {
  const pasted = pastedPlace(typed, ownPlaces(services, caller))?.pathname;
  const alias = parseAlias(pasted === undefined ? typed : (decodePath(pasted) ?? pasted));
  if (!alias.ok) return alias;
  const link = { ...draft, code: alias.value };
  const takesAny = can(caller, 'claimAnyFreeCode');

  const refusal =
    (takesAny ? null : await rivalRefusal(services, link)) ?? (await parentRefusal(services, caller, link));
  if (refusal) return refusal;
  if (!takesAny && (await isKeptBack(services, link))) {
    return taken(link.code, USED_BEFORE);
  }
  return (await claimCode(services.store, link, { anyCase: true, keepsBoth: takesAny }))
    ? success(link)
    : taken(link.code);
}
