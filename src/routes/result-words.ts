import { formatCount } from '$lib/domain/limits';
import type { OwnerView } from '$lib/domain/links/responses';

/** What a visitor will meet at a new link, or at each of several that share their options. */
export function describeResult(link: OwnerView, several: boolean): string {
  const subject = several ? 'Each link' : 'It';
  const catches = [
    link.passwordProtected && 'Visitors need the password.',
    link.maxClicks !== null &&
      `${subject} can be opened ${link.maxClicks === 1 ? 'only once' : `${formatCount(link.maxClicks)} times`}, and your own visits count.`,
  ].filter(Boolean);
  if (link.state === 'scheduled') return [`${subject} leads nowhere until its start.`, ...catches].join(' ');
  if (catches.length > 0) return catches.join(' ');
  return several ? 'Each line has its own result.' : 'It works from this moment. Copy it and pass it on.';
}
