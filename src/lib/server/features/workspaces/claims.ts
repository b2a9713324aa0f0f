// What Shrink makes of a provider's claims about a person.
import { hash } from 'node:crypto';
import { LIMITS } from '$lib/domain/limits';
import type { Person } from '$lib/domain/workspaces/workspace';
import type { Claims } from '../../platform/oidc';
import type { OidcSettings } from '../../platform/settings/oidc-settings';

const GOOGLE = 'https://accounts.google.com';

function texts(...values: unknown[]): string[] {
  return values.flat().filter((value) => typeof value === 'string');
}

/** OIDC_TRUST_EMAIL stands in for a missing verdict, and never overrules one. */
function verifiedEmail({ OIDC_TRUST_EMAIL }: OidcSettings, claims: Claims): string | undefined {
  return (claims.email_verified ?? OIDC_TRUST_EMAIL) === true ? texts(claims.email)[0] : undefined;
}

export function personOf(settings: OidcSettings, claims: Claims): Person {
  const { OIDC_GROUPS_CLAIM, OIDC_ADMIN_GROUP } = settings;
  const email = verifiedEmail(settings, claims);
  const names = texts(claims.name, claims.preferred_username, email).map((name) =>
    name.replace(/\p{Cc}/gu, ' ').trim(),
  );
  const groups = texts(claims[OIDC_GROUPS_CLAIM]);
  // The admins' group is never among those that are cut off.
  const ordered = new Set([...groups.filter((group) => group === OIDC_ADMIN_GROUP), ...groups]);
  return {
    id: hash('sha256', JSON.stringify([claims.iss, claims.sub]), 'base64')
      .replace(/\W/g, '')
      .slice(0, 12),
    name: [...(names.find(Boolean) ?? 'Unnamed')].slice(0, LIMITS.nameLength).join(''),
    email: email?.toLowerCase() ?? null,
    groups: [...ordered].slice(0, LIMITS.groupsPerPerson),
  };
}

/** The entry of OIDC_ALLOWED that lets this person in, if there is one. */
export function allowingEntry(settings: OidcSettings, claims: Claims): string | undefined {
  const email = verifiedEmail(settings, claims)?.toLowerCase();
  const groups = texts(claims[settings.OIDC_GROUPS_CLAIM]);
  // A private Google account can have an address at any domain, and keeps it. Only an organisation's has `hd`.
  const countsDomain = claims.iss !== GOOGLE || typeof claims.hd === 'string';
  return settings.OIDC_ALLOWED.find((entry) => {
    if (!entry.includes('@')) return groups.includes(entry);
    const wanted = entry.toLowerCase();
    return entry.startsWith('@') ? countsDomain && email?.endsWith(wanted) : email === wanted;
  });
}

/** For a person with too many groups, Entra ID sends none, and names a place where they could be fetched. */
export function lacksGroups({ OIDC_GROUPS_CLAIM: name }: OidcSettings, claims: Claims): boolean {
  return !(name in claims) && name in Object(claims._claim_names);
}
