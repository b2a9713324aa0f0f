// The page that changes many links and lists the recent changes, for a workspace or for the admin.
import type { RequestEvent } from '@sveltejs/kit';
import type { ChangeReport, ChangesPage } from '$lib/domain/changes/page';
import type { ChangeResult } from '$lib/domain/changes/schema';
import type { RefusedLink } from '$lib/domain/changes/selection';
import { changeInWords, undoInWords } from '$lib/domain/changes/words';
import { LIMITS } from '$lib/domain/limits';
import { BLANK_LINK_FIELDS } from '$lib/domain/links/form-options';
import { pickedIn } from '$lib/domain/links/list-page';
import { failure, success, type Result } from '$lib/domain/result';
import { SECOND_MS } from '$lib/domain/time';
import { createChange } from '../../features/changes/create-change';
import type { OnProgress } from '../../features/changes/jobs';
import { finishChange, listChanges, undoChange } from '../../features/changes/run-change';
import { usableHosts } from '../../features/domains/serving';
import { progressResponse } from '../api/progress';
import { runForm, type RefusedForm, type TypedFields } from '../forms/form-action';
import { toEditRequest } from '../forms/link-form';
import { selectionIn } from '../forms/selection-form';
import { viewOf } from './list-page';
import { orNotice } from './workspace-page';

const REFUSED_LISTED = 50;
const OLD_PREVIEW = failure('changed', 'This preview is too old to apply. Preview the change again.');

export async function readChangesPage(event: Pick<RequestEvent, 'url' | 'locals'>): Promise<ChangesPage> {
  const { app, caller } = event.locals;
  const { searchParams } = event.url;
  return {
    view: viewOf(event),
    picked: pickedIn(searchParams),
    kind: searchParams.get('ask') === 'set' ? 'set' : 'replace',
    blank: BLANK_LINK_FIELDS,
    hosts: usableHosts(app, caller).filter((host) => !app.domains.own().has(host)),
    changes: orNotice(await listChanges(app, caller, {})),
  };
}

function editIn(typed: TypedFields): Result<object> {
  const { from, to = '', option = '' } = typed;
  if (from !== undefined) return success({ replace: { from, to } });
  if (!Object.hasOwn(BLANK_LINK_FIELDS, option)) return failure('invalid_input', 'Choose the option to set.');
  const fields = { ...BLANK_LINK_FIELDS, ...typed };
  // The chosen control alone counts as changed, even if it is empty.
  const set = toEditRequest(fields, { ...fields, [option]: `not ${typed[option]}` });
  return set.ok ? success({ set: set.value }) : set;
}

function listed(refused: RefusedLink[]): Pick<ChangeReport, 'refused' | 'refusedCount'> {
  return { refused: refused.slice(0, REFUSED_LISTED), refusedCount: refused.length };
}

function reportOf(result: Result<ChangeResult>, previewedAt?: number): Result<ChangeReport> {
  if (!result.ok) return result;
  const { id, changed, sample, refused } = result.value;
  const preview = previewedAt === undefined ? undefined : { changed, at: previewedAt };
  const message = changeInWords(result.value, 'changed', preview !== undefined);
  return success({ id, message, sample, preview, ...listed(refused) });
}

async function act(
  event: RequestEvent,
  typed: TypedFields,
  onProgress?: OnProgress,
): Promise<Result<ChangeReport>> {
  const { app, caller } = event.locals;
  if (typed.finish) return reportOf(await finishChange(app, caller, { id: typed.finish }, onProgress));
  if (typed.undo) {
    const undone = await undoChange(app, caller, { id: typed.undo }, onProgress);
    return undone.ok
      ? success({ message: undoInWords(undone.value), sample: [], ...listed(undone.value.skipped) })
      : undone;
  }
  const isPreview = typed.previewed_at === undefined;
  // A form is remembered only so long, and a reload after that must not apply its change again.
  if (!isPreview && !(app.clock() - Number(typed.previewed_at) < LIMITS.formRepeatSeconds * SECOND_MS))
    return OLD_PREVIEW;
  const edit = editIn(typed);
  if (!edit.ok) return edit;
  const input = { ...selectionIn(event, typed), ...edit.value, dry_run: isPreview };
  return reportOf(
    await createChange(app, caller, { input }, onProgress),
    isPreview ? app.clock() : undefined,
  );
}

/** Previews, applies, undoes or finishes a change, as the form's fields say. */
export function answerChange(
  event: RequestEvent,
  onProgress?: OnProgress,
): Promise<{ report: ChangeReport; typed: TypedFields } | RefusedForm> {
  return runForm(
    event,
    (typed) => act(event, typed, onProgress),
    (report, typed) => ({ report, typed }),
  );
}

/** The same for the page's script, which hears of the progress first. */
export function changeResponse(event: RequestEvent): Promise<Response> {
  return progressResponse(event, async (onProgress) => {
    // The headers may be gone by the time of a refusal.
    const answer = await answerChange({ ...event, setHeaders() {} }, onProgress);
    return 'report' in answer ? success(answer.report) : answer.data.failure;
  });
}
