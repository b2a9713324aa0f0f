// Who may have which code. The admin is held to none of it but that the exact code is free.
import { phrase } from '$lib/domain/languages/wording';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Failure, type Result } from '$lib/domain/result';
import { parseAlias } from '$lib/domain/urls/alias';
import { trimCode } from '$lib/domain/urls/candidates';
import { decodePath, foldCode, isCode, isReserved } from '$lib/domain/urls/code';
import { pastedPlace } from '$lib/domain/urls/hosts/own-url';
import { refOf } from '$lib/domain/urls/ref';
import { lookAlikesOf } from '../../platform/look-alikes';
import { claimCode } from '../../storage/links/links';
import { readEnded } from '../../storage/links/lists/ended';
import { sweepIndex } from '../../storage/links/lists/link-index';
import { can } from '../access/permissions';
import { ownPlaces } from '../origins';
import type { Caller, Services, Uses } from '../services';
import { findRivals, isGuardedPrefix, parentRefusal } from './neighbours';
import { lockingRefusal, newCodeRefusal } from './permanent-codes';

const USED_BEFORE = phrase('was used before, and this server gives no code out twice');

function taken(code: string, why = phrase('is taken')): Failure {
  return failure(
    'alias_taken',
    phrase('“{alias}” {cause}. Choose another alias.', { alias: code, cause: why }),
    'customAlias',
  );
}

/** With `keepsBoth`, the links of its own workspace are no rivals. */
async function rivalRefusal(
  services: Services,
  caller: Caller,
  link: Link,
  keepsBoth = false,
): Promise<Failure | null> {
  const { code } = link;
  if (lookAlikesOf(code).some(isReserved)) return taken(code, phrase('looks like a reserved name'));
  const rival = (await findRivals(services.store, link, link.workspace)).find(
    (each) => !keepsBoth || each === 'retired' || each.workspace !== link.workspace,
  );
  if (rival === undefined)
    return (await isGuardedPrefix(services, caller, link))
      ? taken(code, phrase('is the start of other people’s links'))
      : null;
  if (rival === 'retired' || rival.code === code) return taken(code);
  return taken(
    code,
    foldCode(rival.code) === foldCode(code)
      ? phrase('is taken, in other letter case')
      : phrase('looks too much like another link'),
  );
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
  const noRoom = await newCodeRefusal(services, caller);
  if (noRoom) return links.map(() => noRoom);
  const noLock = links.some(({ locked }) => locked) ? await lockingRefusal(services, caller) : null;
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
        : ((await rivalRefusal(services, caller, reading, true)) ??
          (await parentRefusal(services, caller, reading)));
      if (refusal) return refusal;
    }
    return null;
  }
  function reservedRefusal({ code }: Link): Failure | null {
    if (!isReserved(code)) return null;
    if (!takesAny)
      return failure('reserved_alias', `“${code}” is reserved. The admin’s import can bring it.`);
    const isListing = services.config.PUBLIC_LISTING && code === 'all';
    return isListing ? failure('reserved_alias', '“all” lists the links while PUBLIC_LISTING is on.') : null;
  }
  const refusalOf = takesAny ? adminRefusal : memberRefusal;
  return Promise.all(
    links.map(
      (link, index) => (link.locked ? noLock : null) ?? reservedRefusal(link) ?? refusalOf(link, index),
    ),
  );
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
  const takesAny = can(caller, 'claimAnyFreeCode');
  const nestedByAdmin = takesAny && draft.workspace === null && alias.value.includes('/');
  const link = { ...draft, code: alias.value, nestedByAdmin };

  const refusal =
    (takesAny ? null : await rivalRefusal(services, caller, link)) ??
    (await parentRefusal(services, caller, link));
  if (refusal) return refusal;
  if (!takesAny && (await isKeptBack(services, link))) {
    return taken(link.code, USED_BEFORE);
  }
  return (await claimCode(services.store, link, { anyCase: true, keepsBoth: takesAny }))
    ? success(link)
    : taken(link.code);
}
