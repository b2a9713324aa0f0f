// Links for clients that have nowhere to keep a token. Only the admin, or their workspace, can change them.
import { hash } from 'node:crypto';
import { isProtected, linkState, type Link } from '$lib/domain/links/link';
import type { ShortenRequest } from '$lib/domain/links/requests';
import { success, type Result } from '$lib/domain/result';
import { CODE_ALPHABET, isReserved } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { CREATES } from '../../operations/declaration';
import { olderClients } from '../../operations/older-clients';
import { readLinks } from '../../storage/links/read-links';
import { operation } from '../operation';
import type { Uses } from '../services';
import { claimGenerated } from './claim-alias';
import { INACTIVE } from './find-link';
import { newCodeRefusal } from './permanent-codes';
import { draftLink, noteCreation, storeLink } from './shorten';
import { requireLinkRoom } from './link-room';

const CANDIDATES_PER_URL = 32;

/** The same for the same text on every process. Later attempts are longer, so that some are always free. */
export function derivedCode(text: string, length: number, attempt: number): string {
  const bytes = hash('sha512', `${attempt} ${text}`, 'buffer').subarray(0, length + Math.floor(attempt / 4));
  return Array.from(bytes, (byte) => CODE_ALPHABET.charAt(byte % CODE_ALPHABET.length)).join('');
}

/** The codes that a URL may get, best first. Every process derives the same ones, so none needs a lock. */
function candidateCodes(url: string, length: number): string[] {
  const codes = Array.from({ length: CANDIDATES_PER_URL }, (_, attempt) => derivedCode(url, length, attempt));
  return codes.filter((code) => !isReserved(code));
}

/** The link to `url` among these codes that nobody can repoint or take away, and that has no gate. */
async function findShared(
  services: Uses<'clock' | 'store'>,
  codes: string[],
  { ownDomain, url, workspace }: Link,
): Promise<Result<Link> | null> {
  for (const link of await readLinks(
    services.store,
    codes.map((code) => refOf({ ownDomain, code })),
  )) {
    if (link?.url !== url || link.tokenHash !== null || link.workspace !== workspace || !link.locked)
      continue;
    const state = linkState(link, services.clock());
    // Asking again must not undo what the operator decided.
    if (state === 'banned' || state === 'disabled') return INACTIVE[state];
    if (
      state === 'active' &&
      !isProtected(link) &&
      !link.forcePreview &&
      !link.forwardQuery &&
      !link.forwardPath
    )
      return success(link);
  }
  return null;
}

export const shortenOwnerless = operation(CREATES, async (services, caller, _, request: ShortenRequest) => {
  const draft = await draftLink(services, caller, request);
  return draft.ok ? storeLink(services, caller, draft.value.link, request.customAlias) : draft;
});

/** The one locked link that everybody who asks for this URL shares. */
export const shortenShared = operation(
  olderClients.routes.olderShorten,
  async (services, caller, { url }) => {
    const request = { url, locked: true, redirect_status: 301 } as const;
    const draft = await draftLink(services, caller, request);
    if (!draft.ok) return draft;
    const { link } = draft.value;
    const codes = candidateCodes((link.workspace ?? '') + link.url, services.config.CODE_LENGTH);
    // All are read first: an earlier code may have come free since the link was made.
    const known = await findShared(services, codes, link);
    if (known) return known;
    const refusal = await newCodeRefusal(services, caller, link);
    if (refusal) return refusal;
    const noRoom = await requireLinkRoom(services, caller, [link]);
    if (noRoom) return noRoom;

    for (const code of codes) {
      if (await claimGenerated(services, { ...link, code })) {
        await noteCreation(services, caller, { ...link, code });
        return success({ ...link, code });
      }
      // A code may have been taken just now by another request for the same URL.
      const outcome = await findShared(services, [code], link);
      if (outcome) return outcome;
    }
    return storeLink(services, caller, link);
  },
);
