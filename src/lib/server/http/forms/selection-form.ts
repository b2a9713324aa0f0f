import type { RequestEvent } from '@sveltejs/kit';
import { MAIN } from '$lib/domain/domains/domain';
import { filterOf, LINK_PREFIX } from '$lib/domain/links/list-page';
import { parseRef } from '$lib/domain/urls/ref';
import { viewOf } from '../pages/list-page';
import type { TypedFields } from './form-action';

function refsIn(typed: TypedFields): string[] {
  return Object.keys(typed).flatMap((name) =>
    name.startsWith(LINK_PREFIX) ? name.slice(LINK_PREFIX.length) : [],
  );
}

/** What `SelectionFields` sent, as any job takes it. The filter is that of the address. */
export function selectionIn(
  event: RequestEvent,
  typed: TypedFields,
): { links: object[] } | { filter: object } {
  if (typed.all) return { filter: filterOf(viewOf(event)) };
  return {
    links: refsIn(typed)
      .map(parseRef)
      .map(({ ownDomain, code }) => ({ code, domain: ownDomain ?? MAIN })),
  };
}
