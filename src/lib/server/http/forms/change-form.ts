// The selection bar's Tag, Untag, Enable and Disable, and Use the new address.
// Each is a change, which its message offers to undo.
import type { RequestEvent } from '@sveltejs/kit';
import { tagsIn } from '$lib/domain/links/tags';
import type { RefusedLink } from '$lib/domain/changes/selection';
import { changeInWords, linkLabel, undoInWords } from '$lib/domain/changes/words';
import type { ListAnswer } from '$lib/domain/links/list-page';
import { failure, success, type Result } from '$lib/domain/result';
import { createChange } from '../../features/changes/create-change';
import { undoChange } from '../../features/changes/run-change';
import { runForm, type RefusedForm } from './form-action';
import { selectionIn } from './selection-form';

/** Tells a change from deleted links, in what an Undo sends. */
export const CHANGE_PREFIX = 'change:';

const ACTIONS = new Map<unknown, { done: string; edit(tags: string[]): object }>([
  ['tag', { done: 'tagged', edit: (tags) => ({ add_tags: tags }) }],
  ['untag', { done: 'untagged', edit: (tags) => ({ remove_tags: tags }) }],
  ['enable', { done: 'enabled', edit: () => ({ set: { enabled: true } }) }],
  ['disable', { done: 'disabled', edit: () => ({ set: { enabled: false } }) }],
  ['useMoved', { done: 'changed', edit: () => ({ use_moved: true }) }],
]);

function withRefusal(words: string, [first]: RefusedLink[]): Result<string> {
  return first ? failure('changed', `${words} ${linkLabel(first)}: ${first.message}`) : success(words);
}

export async function undoFromMessage({ app, caller }: App.Locals, sent: string): Promise<Result<string>> {
  const undone = await undoChange(app, caller, { id: sent.slice(CHANGE_PREFIX.length) });
  return undone.ok ? withRefusal(undoInWords(undone.value), undone.value.skipped) : undone;
}

export function answerSelection(event: RequestEvent): Promise<ListAnswer | RefusedForm> {
  const { app, caller } = event.locals;
  return runForm(
    event,
    async (typed) => {
      const tags = typed.tags === undefined ? undefined : tagsIn(typed.tags);
      if (tags?.length === 0) return failure('invalid_input', 'Give at least one tag.', 'tags');
      const input = { ...selectionIn(event, typed), ...ACTIONS.get(typed.action)?.edit(tags ?? []) };
      return createChange(app, caller, { input });
    },
    (result, { action }) => {
      const words = withRefusal(
        changeInWords(result, ACTIONS.get(action)?.done ?? 'changed'),
        result.refused,
      );
      const undo = result.id === null ? undefined : CHANGE_PREFIX + result.id;
      return words.ok ? { done: words.value, undo } : { failure: words, undo };
    },
  );
}
