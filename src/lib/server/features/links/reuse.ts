// Creating for clients that may ask for the link that is there already, or for a code of some form.
import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '$lib/domain/limits';
import type { Link } from '$lib/domain/links/link';
import { DEFAULT_OPTIONS, type LinkOptions } from '$lib/domain/links/option-columns';
import { shortenRequest } from '$lib/domain/links/requests';
import { success, type Result } from '$lib/domain/result';
import { refOf } from '$lib/domain/urls/ref';
import { CREATES } from '../../operations/declaration';
import { randomCode } from '../../platform/secrets/tokens';
import { allLinks, countInScope } from '../../storage/links/lists/walk-links';
import { readClicks } from '../../storage/links/read-links';
import { may } from '../access/permissions';
import { operation } from '../operation';
import type { Caller, Services } from '../services';
import { currentState, findLink } from './find-link';
import { TOO_MANY_TO_SCAN } from './lists/numbered-pages';
import { draftLink, storeLink } from './shorten';

const PREFIXED_ATTEMPTS = 5;

export interface Wishes {
  /** A link of the same owner that is as asked for serves in place of a new one. */
  reuse?: boolean;
  /** Goes before the alias or the random code. */
  prefix?: string;
  codeLength?: number;
}

/**
 * An option that was not asked for may be anything, unless the caller may not read the link and would learn it so.
 * No two hashes of a password are alike, so a link with one is never the same.
 */
function isAsAsked(caller: Caller, draft: Link, link: Link, wantsLifetime: boolean): boolean {
  const same = (name: keyof Link): boolean =>
    name === 'tags'
      ? isDeepStrictEqual(link.tags.toSorted(), draft.tags.toSorted())
      : isDeepStrictEqual(link[name], draft[name]);
  const matters = (name: keyof LinkOptions): boolean =>
    !may(caller, 'read', link.workspace) ||
    (name !== 'title' && !isDeepStrictEqual(draft[name], DEFAULT_OPTIONS[name]));
  return (
    (['url', 'ownDomain', 'workspace', 'tokenHash', 'passwordHash'] as const).every(same) &&
    (['maxClicks', 'startsAt', 'tags', 'title', 'rules', 'domain', 'expiredUrl'] as const)
      .filter(matters)
      .every(same) &&
    (wantsLifetime ? link.expiresAt !== null : !matters('expiresAt') || same('expiresAt'))
  );
}

/** The newest one that still leads somewhere, or will. */
async function findSame(
  services: Services,
  caller: Caller,
  draft: Link,
  alias: string | undefined,
  fits: (link: Link) => boolean,
): Promise<Result<Link> | null> {
  const { store, clock } = services;
  const scope = { workspace: draft.workspace };
  if (!alias && (await countInScope(store, scope)) > LIMITS.scannedLinks) return TOO_MANY_TO_SCAN;
  const named = alias ? await findLink(services, { ...caller, ownDomain: draft.ownDomain }, alias) : null;
  for await (const page of alias ? [named ? [named] : []] : allLinks(store, scope)) {
    for (const link of page.filter((each) => each.url === draft.url && fits(each))) {
      const state = currentState(services, link, clock(), await readClicks(store, refOf(link)));
      if (state === 'active' || state === 'scheduled') return success(link);
    }
  }
  return null;
}

/** A prefix is chosen, so the rules for aliases hold. */
async function storePrefixed(
  services: Services,
  caller: Caller,
  draft: Link,
  wishes: Wishes,
): Promise<Result<Link>> {
  const { prefix, codeLength = services.config.CODE_LENGTH } = wishes;
  for (let attempt = 1; ; attempt++) {
    const link = await storeLink(services, caller, draft, prefix + randomCode(codeLength));
    if (link.ok || link.reason !== 'alias_taken' || attempt === PREFIXED_ATTEMPTS) return link;
  }
}

/** Creates a link without a manage token, or answers with one that is there already. */
export const shortenOrReuse = operation(
  { ...CREATES, body: shortenRequest },
  async (services, caller, { input }, wishes: Wishes = {}) => {
    const drafted = await draftLink(services, caller, input);
    if (!drafted.ok) return drafted;
    const draft = drafted.value.link;
    const { reuse, prefix = '', codeLength } = wishes;
    const alias = input.customAlias ? prefix + input.customAlias : undefined;

    const wantsLifetime = draft.expiresAt !== null && !input.expires_at;
    const fits = (link: Link): boolean =>
      (alias !== undefined || link.code.startsWith(prefix)) && isAsAsked(caller, draft, link, wantsLifetime);
    const known = reuse ? await findSame(services, caller, draft, alias, fits) : null;
    const link =
      known ??
      (await (prefix && !alias
        ? storePrefixed(services, caller, draft, wishes)
        : storeLink(services, caller, draft, alias, codeLength)));
    return link.ok ? success({ link: link.value, isNew: known === null }) : link;
  },
);
