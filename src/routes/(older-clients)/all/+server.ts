import { listAll, type Listing } from '$lib/server/features/links/lists/listing';
import type { ListedLink } from '$lib/server/operations/older-schema';
import { failureResponse, streamedBody } from '$lib/server/http/api/respond';
import type { RequestHandler } from './$types';

async function* asJson({ count, pages }: Listing): AsyncGenerator<string> {
  yield `[${JSON.stringify({ numberOfShortURLS: count })}`;
  for await (const page of pages) {
    const entries = page.map(({ id, url, code }): ListedLink => ({ _id: id, url, shortId: code }));
    yield entries.map((entry) => `,${JSON.stringify(entry)}`).join('');
  }
  yield ']';
}

export const GET: RequestHandler = async ({ locals }) => {
  const listing = await listAll(locals.app, locals.caller, {});
  if (!listing.ok) return failureResponse(listing);
  return new Response(streamedBody(asJson(listing.value)), {
    headers: { 'content-type': 'application/json' },
  });
};
