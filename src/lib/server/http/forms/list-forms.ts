// The forms of a list that change links as they stand: one row's switch, a selection, or a tag.
import { fail, redirect, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { linkLabel } from '$lib/domain/changes/words';
import { formatAmount } from '$lib/domain/limits';
import { queryOf, type ListAnswer } from '$lib/domain/links/list-page';
import type { BatchOutcome, TagCount } from '$lib/domain/links/responses';
import { failure, statusOf, success, type Result } from '$lib/domain/result';
import { banLink, liftBan } from '../../features/abuse/ban';
import { changeLinks, removeTag, renameTag } from '../../features/changes/batch';
import { editLink } from '../../features/links/manage';
import { answerForm, runForm, type TypedFields } from './form-action';
import { answerLinkForm } from './link-action';
import { selectionIn } from './selection-form';
import { viewOf } from '../pages/list-page';

type Outcome = ReturnType<typeof answerForm>;

export function answerSwitch(event: RequestEvent, enabled: boolean): Outcome {
  return answerLinkForm(
    event,
    (app, caller, code) => editLink(app, caller, { code, input: { enabled } }),
    (label) => `${label} is ${enabled ? 'enabled' : 'disabled'}.`,
  );
}

export function answerBan(event: RequestEvent, banned: boolean): Outcome {
  return answerLinkForm(
    event,
    (app, caller, code) => (banned ? banLink : liftBan)(app, caller, { code }),
    (label) =>
      banned ? `${label} is banned. Its owner cannot undo that.` : `The ban of ${label} is lifted.`,
  );
}

function inWords(outcomes: BatchOutcome[]): Result<string> {
  const refused = outcomes.filter((outcome) => !outcome.success);
  const changed = `${formatAmount(outcomes.length - refused.length, 'link is', 'links are')} deleted`;
  const [first] = refused;
  if (first === undefined)
    return success(outcomes.length === 1 ? `${outcomes.map(linkLabel).join()} is deleted.` : `${changed}.`);
  const rest =
    outcomes.length === 1 ? '' : `${changed}, and ${formatAmount(refused.length, 'is', 'are')} not. `;
  return failure(first.reason, `${rest}${linkLabel(first)}: ${first.error}`);
}

/** Says where the deleted ones among these links went, and names those that an Undo brings back. */
function afterDelete(outcomes: BatchOutcome[]): { notice: string; undo: string } {
  const done = outcomes.filter((outcome) => outcome.success);
  return {
    notice: done.find(({ notice }) => notice)?.notice ?? '',
    undo: done.flatMap(({ trashId }) => trashId ?? []).join(),
  };
}

export async function answerBatch(event: RequestEvent): Promise<ListAnswer | ActionFailure<ListAnswer>> {
  const { app, caller } = event.locals;
  // The bar's other actions are changes.
  const act = (typed: TypedFields): Promise<Result<BatchOutcome[]>> =>
    changeLinks(app, caller, {
      input: { ...selectionIn(event, typed), action: typed.action === 'delete' ? 'delete' : undefined },
    });
  return runForm(event, act, (outcomes) => {
    const words = inWords(outcomes);
    const { notice, undo } = afterDelete(outcomes);
    return words.ok
      ? { done: `${words.value} ${notice}`.trim(), undo }
      : fail(statusOf(words), {
          failure: { ...words, message: `${words.message} ${notice}`.trim() },
          undo,
        });
  });
}

/** The view's tag is gone afterwards, so the list follows its new name, or shows all. */
export async function answerTag(event: RequestEvent, change: 'rename' | 'remove'): Outcome {
  const { app, caller } = event.locals;
  const act = ({ tag = '', name }: TypedFields): Promise<Result<TagCount>> =>
    change === 'rename' ? renameTag(app, caller, { tag, input: { name } }) : removeTag(app, caller, { tag });
  const answer = await answerForm(event, act, ({ tag }) => (change === 'rename' ? tag : ''));
  if (!('done' in answer)) return answer;
  redirect(303, `${event.url.pathname}?${queryOf({ ...viewOf(event), tag: answer.done, cursor: '' })}`);
}
