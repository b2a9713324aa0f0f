// Asks for checks of destinations, and tells how they stand. `runner.ts` does the work.
import type { CheckView } from '$lib/domain/checks/schema';
import { LIMITS } from '$lib/domain/limits';
import { failure, success } from '$lib/domain/result';
import { isoTime } from '$lib/domain/time';
import { checks } from '../../operations/checks';
import { randomCode } from '../../platform/secrets/tokens';
import { addCheck, readCheck as readStoredCheck, readChecks, type Check } from '../../storage/checks/checks';
import { countBroken } from '../../storage/links/lists/link-index';
import { readWorkspaces } from '../../storage/workspaces/workspaces';
import { may } from '../access/permissions';
import { selectAllOrNone } from '../changes/jobs';
import { operation } from '../operation';
import type { Caller, Uses } from '../services';

const UNTRUSTED = failure(
  'forbidden',
  'Only the links of a workspace that the admin trusts are checked.',
  'token',
);
const BUSY = failure(
  'checks_running',
  `${LIMITS.openChecks} checks have not finished yet. Wait for one of them.`,
);

export const NO_COUNTS = { done: 0, ok: 0, moved: 0, broken: 0, unknown: 0, skipped: 0 };

/** Links without a workspace are the admin's to check. */
export async function mayBeChecked(
  { config, store }: Uses<'config' | 'store'>,
  workspace: string | null,
): Promise<boolean> {
  if (config.FEATURES_OFF.includes('checks')) return false;
  return workspace === null || (await readWorkspaces(store, [workspace]))[0]?.workspace.trusted === true;
}

/** How many of the links that the caller may list are broken. */
export async function brokenInSight(
  { config, store }: Uses<'config' | 'store'>,
  caller: Caller,
): Promise<number> {
  if (config.FEATURES_OFF.includes('checks')) return 0;
  return may(caller, 'read', caller.workspace) ? countBroken(store, caller.workspace) : 0;
}

export async function queueCheck(
  { store, clock }: Uses<'store' | 'clock'>,
  refs: string[],
  fields: Pick<Check, 'workspace' | 'fillsTitles' | 'notice'>,
): Promise<Check> {
  const check = {
    id: randomCode(12),
    createdAt: clock(),
    total: refs.length,
    ...NO_COUNTS,
    finishedAt: null,
    ...fields,
  };
  await addCheck(store, check, refs);
  return check;
}

export async function isBusy({ store }: Uses<'store'>, workspace: string | null): Promise<boolean> {
  return (
    (await readChecks(store, workspace)).filter(({ finishedAt }) => finishedAt === null).length >=
    LIMITS.openChecks
  );
}

function toView({ workspace, fillsTitles, ...check }: Check): CheckView {
  return { ...check, createdAt: isoTime(check.createdAt), finishedAt: isoTime(check.finishedAt) };
}

export const startCheck = operation(checks.routes.startCheck, async (services, caller, { input }) => {
  const { workspace } = caller;
  if (!(await mayBeChecked(services, workspace))) return UNTRUSTED;
  if (await isBusy(services, workspace)) return BUSY;
  const selected = await selectAllOrNone(services, caller, input);
  if (!selected.ok) return selected;
  const { id, total } = await queueCheck(services, selected.value, {
    workspace,
    fillsTitles: input.fill_titles,
    notice: null,
  });
  return success({ id, total });
});

export const listChecks = operation(checks.routes.listChecks, async ({ store }, { workspace }) =>
  success((await readChecks(store, workspace)).map(toView)),
);

export const readCheck = operation(checks.routes.readCheck, async ({ store }, { workspace }, { id }) => {
  const check = /^\w{1,32}$/.test(id) ? await readStoredCheck(store, id) : null;
  return check && (workspace === null || workspace === check.workspace)
    ? success(toView(check))
    : failure('not_found', `There is no such check. One is kept for ${LIMITS.checkDays} days.`, 'id');
});
