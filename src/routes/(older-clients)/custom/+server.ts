import { customRequest } from '$lib/domain/schemas/older-clients';
import { validate } from '$lib/domain/validate';
import { failureResponse } from '$lib/server/http/api';
import { readJson } from '$lib/server/http/body';
import { claimCustom } from '../adapter';
import type { RequestHandler } from './$types';

export const POST: RequestHandler = async ({ locals, request }) => {
  const body = await readJson(request);
  const input = body.ok ? validate(customRequest, body.value) : body;
  return input.ok ? claimCustom(locals, input.value.url, input.value.shortId) : failureResponse(input);
};
