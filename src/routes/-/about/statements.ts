import { page } from '$app/state';
import { phrase } from '$lib/domain/languages/wording';
import { t } from '$lib/ui/languages/t';
import type { PageServerData } from './$types';

/** Sentences by their subject. */
type Statements = Record<string, string>;

const REQUEST_LOG = {
  off: phrase('Off. Requests are not logged.'),
  anonymous: phrase(
    'On, without addresses. It holds each request’s time, method, page or short link, status and duration.',
  ),
  full: phrase(
    'On, with addresses. It holds each request’s IP address, time, method, page or short link, status and duration. The operator decides how long it is kept.',
  ),
};

function countrySource({ countryData, countryFromProxy }: PageServerData): string {
  const data = countryData === 'bundled' ? t('DB-IP’s data') : t('the operator’s own data');
  if (countryFromProxy) {
    const named = t('The proxy in front of this server names your country.');
    return countryData === 'none'
      ? named
      : `${named} ${t('Otherwise it is looked up in {data} on this server.', { data })}`;
  }
  return countryData === 'none'
    ? t('Not looked up: this server has no country data.')
    : t('Looked up in {data} on this server. Your address is sent nowhere.', { data });
}

export function stored({
  countryData,
  countryFromProxy,
  countsDevices,
  backupSpan,
  singleSignOn,
  trashDays,
}: PageServerData): Statements {
  const { locale } = page.data.wording;
  const totals = new Intl.ListFormat(locale).format([
    t('day'),
    t('hour'),
    t('referring domain'),
    ...(countryData !== 'none' || countryFromProxy ? [t('country')] : []),
    ...(countsDevices ? [t('kind of device'), t('system'), t('browser')] : []),
    t('campaign'),
  ]);
  const span = backupSpan?.[0].toLocaleString(locale, {
    style: 'unit',
    unit: backupSpan[1],
    unitDisplay: 'long',
  });
  return {
    [t('Links')]: t(
      'The destination, its options and its earlier destinations. Tokens and passwords are kept as hashes. So that a request can be sent again, its answer, with any new token, is kept encrypted for up to a day.',
    ),
    [t('Clicks')]: t(
      'Totals for each link, by {totals}, how many were scans of a QR code, and the time of the last click. Anyone can read them, unless they are private. They also go into the sums of the link’s workspace, its domain and this server, which outlive the link.',
      { totals },
    ),
    [t('Unique visitors')]: t(
      'Your address and browser name are mixed with a secret and with a random value that changes daily. The result feeds a counter. It differs for each link and each day, so it does not follow you. The operator, who has the secret, could still test a guess that you visited.',
    ),
    ...(trashDays > 0 && {
      [t('Trash')]: t(
        'A link that a member or the operator deletes is kept with its statistics for up to {span}, so that it can be restored. A delete with a link’s own manage token is final.',
        { span: trashDays.toLocaleString(locale, { style: 'unit', unit: 'day', unitDisplay: 'long' }) },
      ),
    }),
    [t('Ended links')]: t(
      'When a link that had visitors is deleted or expires, its code and the time it ended are kept. So the preview of a later link can say that the address was used before.',
    ),
    [t('Workspaces')]: t(
      'The name, and for each key its name, role, expiry, last use and a hash. The latest changes are listed with the name of the key or person that made them. Only members and the operator see that: a link’s public history names nobody.',
    ),
    ...(singleSignOn && {
      [t('Members')]: t(
        'While you are signed in, for at most 12 hours: your name, your verified e-mail address and your groups, as the provider gives them. Your own workspace bears your name, and owners may list your address as a member. No password and none of the provider’s tokens is kept.',
      ),
    }),
    [t('Reports')]: t(
      'The reason, the note and the time, until the operator has dealt with it. Nothing about who sent it.',
    ),
    [t('Webhooks')]: t(
      'The operator and trusted workspaces can have their own systems told of their links: changes, the reason of a report, and each link’s number of clicks in about 10 seconds. Nothing about a visitor is sent. The latest messages are kept, until a week after the last one.',
    ),
    [t('Backups')]:
      `${span ? t('A deleted link stays in the automatic backups for about {span}.', { span }) : t('This server makes none by itself.')} ${t('The operator may keep copies of their own.')}`,
    [t('In your browser')]: t(
      'The links that you save, with their tokens, and a copy of the two pages that open offline. They stay on your device. Signing in sets cookies, which name your session and your workspace. Choosing a language at the foot of a page sets a cookie for a year, which names only that language.',
    ),
  };
}

export function notStored({ requestLog, countsDevices }: PageServerData): Statements {
  return {
    [t('Your IP address')]:
      requestLog === 'full'
        ? t('It is not in the database, but this server does write it to its request log.')
        : t('It is held in memory until your click is counted, and is in neither the database nor the log.'),
    [t('Your browser')]:
      `${countsDevices ? t('Its name, your system and your kind of device are only added to totals, without their versions.') : t('Neither its name nor your kind of device.')} ${t('No cookie is set when you follow a link, unless it has a click limit: then one is kept for up to ten minutes, so that a reload does not cost you your turn.')}`,
    [t('The page you left')]: t('Only its domain is counted, never its path or query.'),
    [t('Anything elsewhere')]: t('These pages load no script, font or image from another site.'),
  };
}

export function settings(data: PageServerData): Statements {
  return {
    [t('Request log')]: t(REQUEST_LOG[data.requestLog]),
    [t('Rate limits')]: data.rateLimits
      ? t(
          'On. Creating links and using the API is counted for up to an hour, under a hash of your address that is made with a secret. Following a plain link is not limited.',
        )
      : t('Off. No calls are counted by address.'),
    [t('List of links')]: data.publicListing
      ? t('Public. Anyone can list the links and their destinations, apart from protected ones.')
      : t(
          'Only the operator can list all links. Anyone who has a short link can see where it leads, unless it is protected.',
        ),
    [t('Requests to other sites')]: t(
      'This server requests a link’s destination only when the operator or a trusted workspace asks for a check, once or weekly, and never if the link has a password or a click limit. The request names this software, and nothing about any visitor. Unshorten requests the address that you give it.',
    ),
    [t('Countries')]: countrySource(data),
  };
}
