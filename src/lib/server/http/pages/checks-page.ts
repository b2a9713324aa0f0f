// The page that starts a check and shows the recent ones, for a workspace or for the admin.
import { redirect, type RequestEvent } from '@sveltejs/kit';
import type { ChecksPage } from '$lib/domain/checks/page';
import { pickedIn, queryOf } from '$lib/domain/links/list-page';
import { listChecks, startCheck } from '../../features/checks/checks';
import { runForm, type RefusedForm } from '../forms/form-action';
import { selectionIn } from '../forms/selection-form';
import { viewOf } from './list-page';
import { orNotice } from './workspace-page';

export async function readChecksPage(event: Pick<RequestEvent, 'url' | 'locals'>): Promise<ChecksPage> {
  const { app, caller } = event.locals;
  return {
    view: viewOf(event),
    picked: pickedIn(event.url.searchParams),
    checks: orNotice(await listChecks(app, caller, {})),
  };
}

/** It redirects, so that a reload shows the progress and starts nothing. */
export function answerCheck(event: RequestEvent): Promise<RefusedForm> {
  const { app, caller } = event.locals;
  return runForm(
    event,
    (typed) =>
      startCheck(app, caller, {
        input: { ...selectionIn(event, typed), fill_titles: Boolean(typed.fill_titles) },
      }),
    () => redirect(303, `${event.url.pathname}?${queryOf(viewOf(event))}`),
  );
}
