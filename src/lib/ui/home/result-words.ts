import type { OwnerView } from '$lib/domain/links/responses';
import { plural } from '$lib/ui/languages/plural';
import { t } from '$lib/ui/languages/t';

function describeLimit(clicks: number, several: boolean): string {
  return several
    ? plural(
        'Each link can be opened only once, and your own visits count.',
        'Each link can be opened {count} times, and your own visits count.',
        clicks,
      )
    : plural(
        'It can be opened only once, and your own visits count.',
        'It can be opened {count} times, and your own visits count.',
        clicks,
      );
}

/** What a visitor will meet at a new link, or at each of several that share their options. */
export function describeResult(link: OwnerView, several: boolean): string {
  const catches = [
    link.state === 'scheduled' &&
      (several ? t('Each link leads nowhere until its start.') : t('It leads nowhere until its start.')),
    link.passwordProtected && t('Visitors need the password.'),
    link.maxClicks !== null && describeLimit(link.maxClicks, several),
  ].filter(Boolean);
  if (catches.length > 0) return catches.join(' ');
  return several
    ? t('Each line has its own result.')
    : t('It works from this moment. Copy it and pass it on.');
}
