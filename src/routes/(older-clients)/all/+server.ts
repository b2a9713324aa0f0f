import type { ListedLink } from '$lib/domain/schemas/older-clients';
import { listAll, type Listing } from '$lib/server/features/listing';
import { failureResponse } from '$lib/server/http/api';
import type { RequestHandler } from './$types';

async function* asJson({ count, pages }: Listing): AsyncGenerator<Buffer> {
  yield Buffer.from(`[${JSON.stringify({ numberOfShortURLS: count })}`);
  for await (const page of pages) {
    const entries = page.map(({ id, url, code }): ListedLink => ({ _id: id, url, shortId: code }));
    yield Buffer.from(entries.map((entry) => `,${JSON.stringify(entry)}`).join(''));
  }
  yield Buffer.from(']');
}

export const GET: RequestHandler = async ({ locals }) => {
  const listing = await listAll(locals.app, locals.caller);
  if (!listing.ok) return failureResponse(listing);
  const chunks = asJson(listing.value);
  // A page is read only when the client has taken the one before.
  const body = new ReadableStream<Buffer>({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return new Response(body, { headers: { 'content-type': 'application/json' } });
};
