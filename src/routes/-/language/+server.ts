import { redirect } from '@sveltejs/kit';
import { pathUnder } from '$lib/domain/base-path';
import { languageFor } from '$lib/domain/languages/languages';
import { LIMITS } from '$lib/domain/limits';
import { formPath } from '$lib/server/features/domains/serving';
import { readForm } from '$lib/server/http/api/body';
import { failureResponse } from '$lib/server/http/api/respond';
import { cookieOptions } from '$lib/server/http/sessions/session';
import { LANGUAGE_COOKIE } from '$lib/server/http/languages/choice';
import type { RequestHandler } from './$types';

/** The footer's switch. It returns to the referrer's path, since a notice does not know the one that it is served at. */
export const POST: RequestHandler = async (event) => {
  const { request, cookies, locals } = event;
  const form = await readForm(request);
  if (!form.ok) return failureResponse(form);
  const language = languageFor(String(form.value.get('language') ?? ''));
  const options = cookieOptions(event);
  if (language) cookies.set(LANGUAGE_COOKIE, language, { ...options, maxAge: LIMITS.languageChoiceSeconds });
  else cookies.delete(LANGUAGE_COOKIE, options);

  const from = URL.parse(request.headers.get('referer') ?? '');
  const path = from && pathUnder(locals.basePath, from.pathname + from.search);
  // A browser would take a second slash for the start of a host.
  redirect(303, path && /^\/(?![/\\])/.test(path) ? path : formPath(locals.app, locals.caller));
};
