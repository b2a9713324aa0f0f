import { json } from '@sveltejs/kit';
import { z } from 'zod';
import { failure, success } from '$lib/domain/result';
import { editDomain, listDomainSettings, type DomainSettings } from '../../../features/domains/domains';
import type { Handler } from '../protocol';
import { asProblem } from './problems';
import { defaultHost, readBody } from './shapes';

const redirect = z.string().nullish();
const redirects = z.object({
  domain: z.string(),
  baseUrlRedirect: redirect,
  regular404Redirect: redirect,
  invalidShortUrlRedirect: redirect,
});

const TWO_WAYS = failure(
  'invalid_input',
  'Shrink sends every unknown path to one place. Give regular404Redirect and invalidShortUrlRedirect the same value, or only one of them.',
  'regular404Redirect',
);

function redirectsOf(domain?: DomainSettings): object {
  const { homeUrl = null, notFoundUrl = null } = domain ?? {};
  return { baseUrlRedirect: homeUrl, regular404Redirect: notFoundUrl, invalidShortUrlRedirect: notFoundUrl };
}

export const getDomains: Handler = async ({ app, caller }) => {
  const domains = await listDomainSettings(app, caller, {});
  if (!domains.ok) return domains;
  const own = domains.value.find(({ host }) => host === defaultHost(caller));
  const data = domains.value.map((each) => ({
    domain: each.host,
    isDefault: each === own,
    redirects: redirectsOf(each),
  }));
  return success(json({ domains: { data, defaultRedirects: redirectsOf(own) } }));
};

export const editRedirects: Handler = async (call) => {
  const body = await readBody(call, redirects);
  if (!body.ok) return body;
  const { domain, baseUrlRedirect, regular404Redirect, invalidShortUrlRedirect } = body.value;
  // Shlink's dashboard sends null for the one that was left empty.
  const given = [regular404Redirect, invalidShortUrlRedirect];
  const [not_found_url = given.find((url) => url !== undefined), other] = new Set(given.filter(Boolean));
  if (other !== undefined) return TWO_WAYS;
  const edited = await editDomain(call.app, call.caller, {
    host: domain,
    input: { home_url: baseUrlRedirect, not_found_url },
  });
  if (edited.ok) return success(json(redirectsOf(edited.value)));
  return edited.reason === 'not_found'
    ? asProblem(edited, 404, 'domain-not-found', 'Domain not found', { authority: domain })
    : edited;
};
