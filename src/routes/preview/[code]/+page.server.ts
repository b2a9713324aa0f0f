import { randomUUID } from 'node:crypto';
import { domainToUnicode } from 'node:url';
import { fail, redirect } from '@sveltejs/kit';
import { LIMITS } from '$lib/domain/limits';
import { decodePath, previewedPath } from '$lib/domain/urls/code';
import { splitDestination } from '$lib/domain/urls/destinations/destination-parts';
import { isNoticeKind } from '$lib/domain/visits/notices';
import { statusOf } from '$lib/domain/result';
import { passGate } from '$lib/server/features/visits/gate';
import { preview } from '$lib/server/features/visits/peek';
import { readForm } from '$lib/server/http/api/body';
import { noteRetry } from '$lib/server/http/forms/form-action';
import { arrivalOf, readGateForm, resumeVisit } from '$lib/server/http/forms/gate-form';
import { showNotice } from '$lib/server/http/pages/show-notice';
import { inVisitorsLanguage } from '$lib/server/http/languages/catalogue';
import { cookieOptions } from '$lib/server/http/sessions/session';
import type { Actions, PageServerLoad } from './$types';

export const csr = false;
/** A final slash belongs to a forwarded path. */
export const trailingSlash = 'ignore';

/**
 * Holds the form's key on the page of a link with a click limit, until the answer to Proceed removes it. A browser
 * that reloads before that answer comes still has it, and gets the same form, whose click is spent already.
 */
const COOKIE = 'shrink_proceed';

export const load: PageServerLoad = async (event) => {
  const {
    url: { pathname },
    locals,
    cookies,
  } = event;
  const { app, caller, visit } = locals;
  const path = previewedPath(pathname) ?? '';
  const held = cookies.get(COOKIE);
  let formKey: string = randomUUID();
  const peek = await preview(app, caller, path, visit, {
    formKey: held,
    onPassed: () => (formKey = held ?? formKey),
  });
  if (!peek.ok) showNotice(await inVisitorsLanguage(locals, peek));
  if (peek.value.maxClicks !== null && peek.value.state === 'active')
    cookies.set(COOKIE, formKey, { ...cookieOptions(event), maxAge: LIMITS.formRepeatSeconds });
  const url = peek.value.currentDestination;
  const destination = url === null ? null : splitDestination(url, domainToUnicode);
  const shownPath = (peek.value.forwardPath && decodePath(path)) || peek.value.code;
  return { peek: peek.value, path, shownPath, destination, formKey, arrival: arrivalOf(visit) };
};

export const actions = {
  default: async (event) => {
    const { url, request, locals, cookies, setHeaders } = event;
    const body = await readForm(request);
    const form = body.ok ? readGateForm(body.value) : body;
    if (!form.ok) showNotice(await inVisitorsLanguage(locals, form));

    const { arrival, ...answers } = form.value;
    // For `load` too, which draws the form again after a refusal.
    locals.visit = resumeVisit(locals.visit, arrival);
    const passed = await passGate(
      locals.app,
      locals.caller,
      previewedPath(url.pathname) ?? '',
      locals.visit,
      answers,
    );
    if (passed.ok && answers.formKey === cookies.get(COOKIE) && answers.formKey)
      cookies.delete(COOKIE, cookieOptions(event));
    if (passed.ok) redirect(303, passed.value.originalUrl);
    if (isNoticeKind(passed.reason)) showNotice(passed);
    noteRetry({ setHeaders }, passed);
    return fail(statusOf(passed), { failure: await inVisitorsLanguage(locals, passed) });
  },
} satisfies Actions;
