import type { Link } from '$lib/domain/links/link';
import { forwardQuery } from '$lib/domain/urls/query';
import { chooseDestination } from '$lib/domain/rules/choose';
import type { Choice } from '$lib/domain/rules/types';
import type { Visit } from '$lib/domain/visits/visit';
import type { Services } from '../services';

export interface Routing extends Choice {
  /** `url`, with the visitor's query if the link forwards it. */
  location: string;
}

/** Where a visit is sent. The redirect, the gate and peek all ask here, so they cannot disagree. */
export function routeVisit({ visitors }: Services, link: Link, visit: Visit, now: number): Routing {
  let url = link.url;
  let matchedRule = null;
  if (link.rules.length > 0)
    ({ url, matchedRule } = chooseDestination(link, visitors.forRules(link, visit, now)));
  return { url, matchedRule, location: link.forwardQuery ? forwardQuery(url, visit.query) : url };
}
