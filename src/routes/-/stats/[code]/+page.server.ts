import { error, fail } from '@sveltejs/kit';
import { statusOf } from '$lib/domain/result';
import type { StatisticsAnswer } from '$lib/domain/statistics/periods';
import { readForm } from '$lib/server/http/api/body';
import { readToken } from '$lib/server/http/forms/manage-form';
import { readForPage } from '$lib/server/http/forms/statistics-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (
  event,
): Promise<{ answer: StatisticsAnswer; signedIn: boolean }> => {
  const signedIn = event.locals.caller.admin;
  // The action has read them already, and with the token.
  if (event.request.method === 'POST') return { answer: {}, signedIn };
  const answer = await readForPage(event);
  const { failure } = answer;
  if (!failure || failure.reason === 'token_required' || failure.reason === 'expired')
    return { answer, signedIn };
  error(statusOf(failure), failure.message);
};

export const actions = {
  default: async (event) => {
    const form = await readForm(event.request);
    const answer: StatisticsAnswer = form.ok
      ? await readForPage(event, readToken(form.value) || undefined)
      : { failure: form };
    return answer.failure ? fail(statusOf(answer.failure), answer) : answer;
  },
} satisfies Actions;
