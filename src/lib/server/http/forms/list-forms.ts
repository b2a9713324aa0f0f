// The forms of a list that change links as they stand: one row's switch, a selection, or a tag.
import { fail, redirect, type ActionFailure, type RequestEvent } from '@sveltejs/kit';
import { MAIN } from '$lib/domain/domains/domain';
import { formatAmount } from '$lib/domain/limits';
import { LINK_PREFIX, queryOf, type BatchAction, type ListAnswer } from '$lib/domain/links/list-page';
import type { BatchOutcome, TagCount } from '$lib/domain/links/responses';
import { failure, statusOf, success, type Result } from '$lib/domain/result';
import { parseRef } from '$lib/domain/urls/ref';
import { banLink, liftBan } from '../../features/abuse/ban';
import { changeLinks, removeTag, renameTag } from '../../features/changes/batch';
import { editLink } from '../../features/links/manage';
import { answerForm, runForm, type TypedFields } from './form-action';
import { answerLinkForm } from './link-action';
import { viewOf } from '../pages/list-page';

type Outcome = ReturnType<typeof answerForm>;

const DONE: Record<BatchAction, string> = {
  tag: 'tagged',
  untag: 'untagged',
  enable: 'enabled',
  disable: 'disabled',
  delete: 'deleted',
};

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

function inWords(outcomes: BatchOutcome[], done: string): Result<string> {
  const labelOf = ({ domain, code }: BatchOutcome): string => `${domain === MAIN ? '' : domain}/${code}`;
  const refused = outcomes.filter((outcome) => !outcome.success);
  const changed = `${formatAmount(outcomes.length - refused.length, 'link is', 'links are')} ${done}`;
  const [first] = refused;
  if (first === undefined)
    return success(outcomes.length === 1 ? `${outcomes.map(labelOf).join()} is ${done}.` : `${changed}.`);
  const rest =
    outcomes.length === 1 ? '' : `${changed}, and ${formatAmount(refused.length, 'is', 'are')} not. `;
  return failure(first.reason, `${rest}${labelOf(first)}: ${first.error}`);
}

/** Says where the deleted ones among these links went, and names those that an Undo brings back. */
function afterDelete(outcomes: BatchOutcome[]): { notice: string; trashIds: string } {
  const done = outcomes.filter((outcome) => outcome.success);
  return {
    notice: done.find(({ notice }) => notice)?.notice ?? '',
    trashIds: done.flatMap(({ trashId }) => trashId ?? []).join(),
  };
}

export async function answerBatch(event: RequestEvent): Promise<ListAnswer | ActionFailure<ListAnswer>> {
  const { app, caller } = event.locals;
  async function act({ action, tags, ...typed }: TypedFields): Promise<Result<BatchOutcome[]>> {
    const links = Object.keys(typed)
      .filter((name) => name.startsWith(LINK_PREFIX))
      .map((name) => parseRef(name.slice(LINK_PREFIX.length)))
      .map(({ ownDomain, code }) => ({ code, domain: ownDomain ?? MAIN }));
    const named = tags?.split(',').flatMap((tag) => tag.trim() || []);
    return changeLinks(app, caller, { input: { links, action, tags: named } });
  }
  return runForm(event, act, (outcomes, { action }) => {
    const words = inWords(outcomes, DONE[action as BatchAction]);
    const { notice, trashIds } = afterDelete(outcomes);
    return words.ok
      ? { done: `${words.value} ${notice}`.trim(), trashIds }
      : fail(statusOf(words), {
          failure: { ...words, message: `${words.message} ${notice}`.trim() },
          trashIds,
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
