import { json } from '@sveltejs/kit';
import { targetRequest, type TargetAnswer } from '$lib/server/operations/older-schema';
import { validate } from '$lib/domain/validate';
import { shortUrlOf } from '$lib/server/features/links/views';
import { shortenOwnerless } from '$lib/server/features/links/ownerless';
import { readJson } from '$lib/server/http/api/body';
import { refuse } from '$lib/server/http/adapters/older-clients';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ locals: { app, caller }, request }) => {
  const body = await readJson(request);
  const input = body.ok ? validate(targetRequest, body.value) : body;
  const link = input.ok ? await shortenOwnerless(app, caller, {}, { url: input.value.target_url }) : input;
  if (!link.ok) return refuse(link, { url: 'target_url' });
  return json({
    shortened_url: shortUrlOf(app, caller, link.value),
    target_url: link.value.url,
  } satisfies TargetAnswer);
};
