// The page of a workspace's trash, or of all for the admin. A list's Undo sends the same form as its Restore.
import type { RequestEvent } from '@sveltejs/kit';
import type { TrashPage } from '$lib/domain/changes/trash';
import { formatAmount } from '$lib/domain/limits';
import type { OwnerView } from '$lib/domain/links/responses';
import { failure, success, type Result } from '$lib/domain/result';
import { may } from '../../features/access/permissions';
import { emptyTrash, listTrash, purgeLink, restoreLinks } from '../../features/changes/trash';
import { CHANGE_PREFIX, undoFromMessage } from '../forms/change-form';
import { answerForm, type TypedFields } from '../forms/form-action';
import { orNotice } from './workspace-page';

type Outcome = ReturnType<typeof answerForm>;

export async function readTrashView({
  locals: { app, caller },
  url,
}: Pick<RequestEvent, 'url' | 'locals'>): Promise<TrashPage> {
  const cursor = url.searchParams.get('cursor') || undefined;
  return {
    ...orNotice(await listTrash(app, caller, { input: { cursor } })),
    view: { workspace: caller.workspace ?? undefined, cursor },
    days: app.config.TRASH_DAYS,
    mayPurge: may(caller, 'manage', caller.workspace),
  };
}

function inWords(outcomes: Result<OwnerView>[]): Result<string> {
  const restored = outcomes.flatMap((outcome) => (outcome.ok ? outcome.value : []));
  const refused = outcomes.flatMap((outcome) => (outcome.ok ? [] : outcome));
  const amount = `${formatAmount(restored.length, 'link is', 'links are')} restored`;
  const [first] = refused;
  if (!first) return success(restored.length === 1 ? `/${restored[0]?.code} is restored.` : `${amount}.`);
  if (outcomes.length === 1) return first;
  return failure(
    first.reason,
    `${amount}, and ${formatAmount(refused.length, 'is', 'are')} not. ${first.message}`,
  );
}

export function answerRestore(event: RequestEvent): Outcome {
  const { app, caller } = event.locals;
  async function act({ ids }: TypedFields): Promise<Result<string>> {
    if (ids?.startsWith(CHANGE_PREFIX)) return undoFromMessage(event.locals, ids);
    const outcomes = await restoreLinks(app, caller, { input: { ids: ids?.split(',') } });
    return outcomes.ok ? inWords(outcomes.value) : outcomes;
  }
  return answerForm(event, act, String);
}

function goneForGood({ deleted }: { deleted: number }): string {
  return `${formatAmount(deleted, 'link is', 'links are')} deleted for good.`;
}

export function answerPurge(event: RequestEvent): Outcome {
  const { app, caller } = event.locals;
  return answerForm(event, ({ ids = '' }) => purgeLink(app, caller, { id: ids }), goneForGood);
}

export function answerEmpty(event: RequestEvent): Outcome {
  const { app, caller } = event.locals;
  return answerForm(event, () => emptyTrash(app, caller, {}), goneForGood);
}
