import { MAIN } from '$lib/domain/domains/domain';
import type { Failure } from '$lib/domain/result';
import { SECOND_MS } from '$lib/domain/time';
import { readReply } from '$lib/ui/api-reply';
import { savedRef } from '$lib/ui/links/saved-link';
import { forgetLink, savedLinks } from '$lib/ui/links/saved-links';
import { sitePath } from '$lib/ui/site-path';

export interface Progress {
  total: number;
  moved: number;
  /** Gone, or no longer opened by their token. They stay in the browser's list. */
  refused: number;
  /** How long the rate limit holds the next one up. */
  waitSeconds: number;
}

const ABOUT_ONE_LINK = ['not_found', 'wrong_token', 'invalid_input'];

/**
 * Moves this browser's saved links into a workspace, one by one. A link leaves the browser only once the
 * workspace has it, and moving it twice does no harm, so a run that breaks off is simply started again.
 */
export async function adoptSaved(
  id: string,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<Failure | null> {
  const links = savedLinks() ?? [];
  const path = sitePath(`/-/workspace/${id}/adopt`);
  let [moved, refused] = [0, 0];
  const tell = (waitSeconds = 0): void => report({ total: links.length, moved, refused, waitSeconds });

  for (let link = links[0]; link && !signal.aborted; link = links[moved + refused]) {
    tell();
    const body = JSON.stringify({
      code: link.code,
      domain: link.ownDomain ?? MAIN,
      manage_token: link.manageToken,
    });
    const response = fetch(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const reply = await readReply(response);
    if (reply.ok) {
      forgetLink(savedRef(link));
      moved++;
    } else if (ABOUT_ONE_LINK.includes(reply.reason)) refused++;
    else if (reply.reason !== 'rate_limited') return reply;
    else {
      const waitSeconds = Number((await response).headers.get('retry-after')) || 1;
      tell(waitSeconds);
      await new Promise((resolve) => setTimeout(resolve, waitSeconds * SECOND_MS));
    }
  }
  tell();
  return null;
}
