// Carries a plan out, and finishes or undoes a stored one. Each edit holds a link's fields before and after, so a
// second run can tell the links that are done.
import type { ChangeResult, UndoResult } from '$lib/domain/changes/schema';
import type { RefusedLink } from '$lib/domain/changes/selection';
import { formatAmount, formatCount, LIMITS } from '$lib/domain/limits';
import { purgeAt, type Link } from '$lib/domain/links/link';
import { failure, NO_SUCH_LINK, success, type Failure, type Result } from '$lib/domain/result';
import { addTo } from '$lib/domain/statistics/stored';
import { isoTime } from '$lib/domain/time';
import { parseRef, refOf } from '$lib/domain/urls/ref';
import { changes } from '../../operations/changes';
import { randomCode } from '../../platform/secrets/tokens';
import {
  addChange,
  putChange,
  readChanges,
  readEdits,
  removeEdit,
  type Change,
  type Edit,
} from '../../storage/changes/changes';
import { requireRoom } from '../access/budget';
import { editRefusal } from '../links/manage';
import { updateLink } from '../links/update-link';
import { operation } from '../operation';
import { orUnavailable } from '../outage';
import type { Caller, Services } from '../services';
import { nameOf, noteActivity } from '../workspaces/activity';
import { inSteps, refusedLink, type OnProgress } from './jobs';
import { fingerprintOf, newPlan, type Plan } from './plan';

const EDITED_SINCE = failure('changed', 'This link was edited since, and stays as it is.');
const DELETED_SINCE = 'This link was deleted since. If you restore it, undo the change again.';
const WOULD_VANISH = failure(
  'expired',
  'With that expiry the link would be removed at once, so it stays as it is.',
);
const NO_SUCH_CHANGE = failure(
  'not_found',
  `There is no such change. One is kept for ${LIMITS.changeDays} days.`,
  'id',
);

type Direction = 'do' | 'undo';

function has(link: Link, fields: Partial<Link>): boolean {
  return Object.entries(fields).every(
    ([name, value]) => JSON.stringify(link[name as keyof Link]) === JSON.stringify(value),
  );
}

/** Gives the link before and after, which are the same if it was so already. */
async function applyEdit(
  services: Services,
  caller: Caller,
  edit: Edit,
  direction: Direction,
): Promise<Result<{ link: Link; before: Link }>> {
  const { ownDomain, code } = parseRef(edit.ref);
  const [there, fields] = [{ ...caller, ownDomain }, direction === 'do' ? edit.after : edit.before];
  const updated = await updateLink(services, there, code, async (before) => {
    if (before.id !== edit.linkId) return NO_SUCH_LINK;
    if (has(before, fields)) return success({ link: before });
    const isUntouched =
      direction === 'do' ? has(before, edit.before) : fingerprintOf(before) === edit.fingerprint;
    if (!isUntouched) return EDITED_SINCE;
    const link = { ...before, ...fields };
    if ((purgeAt(link) ?? Infinity) <= services.clock()) return WOULD_VANISH;
    return (await editRefusal(services, there, before, link)) ?? success({ link });
  });
  if (updated.ok && updated.value.link !== updated.value.before)
    await services.webhooks.announce({
      type: 'link.updated',
      link: updated.value.link,
      before: updated.value.before,
    });
  return updated;
}

async function applyEdits(
  services: Services,
  caller: Caller,
  change: Change,
  edits: Edit[],
  direction: Direction,
  onProgress?: OnProgress,
): Promise<Result<{ written: number; refused: RefusedLink[] }>> {
  const [refused, byWorkspace] = [[] as RefusedLink[], new Map<string | null, number>()];
  let written = 0;
  async function apply(edit: Edit): Promise<Failure | null> {
    const updated = await orUnavailable(applyEdit(services, caller, edit, direction));
    if (!updated.ok) {
      if (updated.retryAfterSeconds) return updated;
      refused.push(refusedLink(edit.ref, updated));
      if (direction === 'do') await removeEdit(services.store, change.id, edit.ref);
    } else if (updated.value.link !== updated.value.before) {
      written++;
      addTo(byWorkspace, updated.value.link.workspace, 1);
    }
    return null;
  }
  const ending = await orUnavailable(
    inSteps(services, caller, edits, apply, { onProgress }).then((stop) => stop ?? success(null)),
  );
  for (const [workspace, count] of byWorkspace)
    await noteActivity(services, caller, workspace, direction === 'do' ? 'links.changed' : 'change.undone', {
      detail: `${formatAmount(count, 'link')}: ${change.description}`,
    });
  if (ending.ok) return success({ written, refused });
  const advice = direction === 'do' ? 'Finish or undo it' : 'Undo it again';
  const done = `${formatCount(written)} of ${formatAmount(edits.length, 'link')}`;
  return {
    ...ending,
    message: `${ending.message} The change ${change.id} stopped after ${done}. ${advice} from the list of changes.`,
  };
}

function resultOf(
  id: string | null,
  { edits, unchanged, refused, sample }: Plan,
  refusedLate: RefusedLink[] = [],
): ChangeResult {
  return {
    id,
    matched: edits.length + unchanged + refused.length,
    changed: edits.length - refusedLate.length,
    unchanged,
    refused: [...refused, ...refusedLate],
    sample: sample.filter(({ code }) => !refusedLate.some((each) => each.code === code)),
  };
}

async function finish(
  services: Services,
  caller: Caller,
  change: Change,
  plan: Plan,
  onProgress?: OnProgress,
): Promise<Result<ChangeResult>> {
  const applied = await applyEdits(services, caller, change, plan.edits, 'do', onProgress);
  if (!applied.ok) return applied;
  const result = resultOf(change.id, plan, applied.value.refused);
  await putChange(services.store, caller.workspace, {
    ...change,
    changed: result.changed,
    finishedAt: services.clock(),
  });
  return success(result);
}

/** Stores a plan as a change, and then edits its links. `description` says what it does, for the list and the activity. */
export async function runPlan(
  services: Services,
  caller: Caller,
  plan: Plan,
  { description, dryRun, onProgress }: { description: string; dryRun: boolean; onProgress?: OnProgress },
): Promise<Result<ChangeResult>> {
  if (dryRun || plan.edits.length === 0) return success(resultOf(null, plan));
  const noRoom = await requireRoom(services, caller, plan.bytes);
  if (noRoom) return noRoom;
  const change: Change = {
    id: randomCode(12),
    at: services.clock(),
    by: nameOf(caller, caller.workspace ?? ''),
    description,
    changed: plan.edits.length,
    bytes: plan.bytes,
    finishedAt: null,
    undoneAt: null,
  };
  await addChange(services.store, caller.workspace, change, plan.edits);
  return finish(services, caller, change, plan, onProgress);
}

async function findChange(
  { store, clock }: Services,
  { workspace }: Caller,
  id: string,
): Promise<Change | undefined> {
  return (await readChanges(store, workspace, clock())).find((change) => change.id === id);
}

export const listChanges = operation(changes.routes.listChanges, async ({ store, clock }, { workspace }) =>
  success(
    (await readChanges(store, workspace, clock())).map(
      ({ id, at, by, description, changed, finishedAt, undoneAt }) => ({
        id,
        at: isoTime(at),
        by,
        description,
        changed,
        finishedAt: isoTime(finishedAt),
        undoneAt: isoTime(undoneAt),
      }),
    ),
  ),
);

export const finishChange = operation(
  changes.routes.finishChange,
  async (services, caller, { id }, onProgress?: OnProgress) => {
    const change = await findChange(services, caller, id);
    if (!change) return NO_SUCH_CHANGE;
    if (change.undoneAt !== null) return failure('changed', 'This change has been undone.', 'id');
    // A link that someone has edited back since must stay so.
    if (change.finishedAt !== null) return success(resultOf(id, newPlan()));
    return finish(
      services,
      caller,
      change,
      { ...newPlan(), edits: await readEdits(services.store, id) },
      onProgress,
    );
  },
);

export const undoChange = operation(
  changes.routes.undoChange,
  async (services, caller, { id }, onProgress?: OnProgress): Promise<Result<UndoResult>> => {
    const change = await findChange(services, caller, id);
    if (!change) return NO_SUCH_CHANGE;
    // The same change may have been made anew since, which a second undo must not take back.
    if (change.undoneAt !== null) return success({ restored: 0, skipped: [] });
    const edits = await readEdits(services.store, id);
    const applied = await applyEdits(services, caller, change, edits, 'undo', onProgress);
    if (!applied.ok) return applied;
    const { written, refused } = applied.value;
    const gone = refused.filter(({ reason }) => reason === 'not_found');
    if (gone.length === 0)
      await putChange(services.store, caller.workspace, { ...change, undoneAt: services.clock() });
    else {
      // A deleted link may come back from the trash, so the change stays open for those links alone.
      const awaited = new Set(gone.map(({ code, domain }) => refOf({ ownDomain: domain, code })));
      for (const { ref } of edits) if (!awaited.has(ref)) await removeEdit(services.store, id, ref);
    }
    return success({
      restored: written,
      skipped: refused.map((each) =>
        each.reason === 'not_found' ? { ...each, message: DELETED_SINCE } : each,
      ),
    });
  },
);
