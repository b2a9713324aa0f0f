import { error, fail } from '@sveltejs/kit';
import { statusOf } from '$lib/domain/result';
import { askedIn } from '$lib/domain/statistics/periods';
import type { StatisticsAnswer } from '$lib/domain/statistics/reading';
import { isKnown } from '$lib/server/features/access/permissions';
import { readForm } from '$lib/server/http/api/body';
import { readToken } from '$lib/server/http/forms/manage-form';
import { readForPage } from '$lib/server/http/pages/statistics-page';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = async (
  event,
): Promise<{ answer: StatisticsAnswer; signedIn: boolean }> => {
  const signedIn = isKnown(event.locals.caller);
  // The action has read them already, and with the token.
  if (event.request.method === 'POST') return { answer: {}, signedIn };
  // The page's scripts fetch another period themselves.
  const answer = await readForPage(
    event,
    { code: event.params.code },
    event.untrack(() => askedIn(event.url.searchParams)),
  );
  const { failure } = answer;
  if (!failure || failure.reason === 'token_required' || failure.reason === 'expired')
    return { answer, signedIn };
  error(statusOf(failure), failure.message);
};

export const actions = {
  default: async (event) => {
    const form = await readForm(event.request);
    const answer: StatisticsAnswer = form.ok
      ? await readForPage(
          event,
          { code: event.params.code, token: readToken(form.value) || undefined },
          askedIn(form.value.has('from') ? form.value : event.url.searchParams),
        )
      : { failure: form };
    return answer.failure ? fail(statusOf(answer.failure), answer) : answer;
  },
} satisfies Actions;
