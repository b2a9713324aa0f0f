import { customRequest } from '$lib/server/operations/older-schema';
import { validate } from '$lib/domain/validate';
import { failureResponse } from '$lib/server/http/api/respond';
import { readJson } from '$lib/server/http/api/body';
import { claimCustom } from '$lib/server/http/adapters/older-clients';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ locals, request }) => {
  const body = await readJson(request);
  const input = body.ok ? validate(customRequest, body.value) : body;
  return input.ok ? claimCustom(locals, input.value.url, input.value.shortId) : failureResponse(input);
};
