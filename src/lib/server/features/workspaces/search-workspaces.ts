// The admin's ways to one workspace among all.
import { failure, success } from '$lib/domain/result';
import { hasWordsOf } from '$lib/domain/search-words';
import type { Workspace } from '$lib/domain/workspaces/workspace';
import { allWorkspaces, readWorkspaces } from '../../storage/workspaces/workspaces';
import { operation } from '../operation';
import type { Services } from '../services';
import { toView } from './workspaces';

const ADMIN = { permission: 'admin' } as const;

type Found = Pick<Workspace, 'id' | 'createdAt'>;

/** Keeps little of each, since a workspace may have a hundred keys and twice as many members. */
async function findAll({ store }: Services, matches: (workspace: Workspace) => boolean): Promise<Found[]> {
  const found: Found[] = [];
  for await (const page of allWorkspaces(store)) {
    found.push(...page.filter(matches).map(({ id, createdAt }) => ({ id, createdAt })));
  }
  return found;
}

/** Those whose name or id has the words, newest first. */
export const searchWorkspaces = operation(
  ADMIN,
  async (services, _, __, { search, skip, count }: { search: string; skip: number; count: number }) => {
    const hasWords = hasWordsOf(search);
    const found = await findAll(services, ({ id, name }) => hasWords(`${name} ${id}`));
    found.sort((one, other) => other.createdAt - one.createdAt || (one.id < other.id ? -1 : 1));
    const stored = await readWorkspaces(
      services.store,
      found.slice(skip, skip + count).map(({ id }) => id),
    );
    const rows = await Promise.all(stored.map(({ workspace }) => toView(services, workspace, 'owner')));
    return success({ rows: rows.map((row) => ({ ...row, members: null })), matches: found.length });
  },
);

/** The id for what the admin typed. A name finds trusted workspaces only: anyone can give theirs any name. */
export const workspaceNamed = operation(ADMIN, async (services, _, __, typed: string) => {
  if ((await readWorkspaces(services.store, [typed])).length > 0) return success(typed);
  const [first, second] = await findAll(
    services,
    ({ name, trusted }) => trusted && name.toLowerCase() === typed.toLowerCase(),
  );
  if (first && !second) return success(first.id);
  const cause = first ? 'Several workspaces have this name.' : 'No trusted workspace has this name.';
  return failure('invalid_input', `${cause} Give its id, from the page of workspaces.`, 'workspace');
});

/** Names by id. One that is deleted has none. */
export const namesOfWorkspaces = operation(ADMIN, async (services, _, __, ids: string[]) => {
  const stored = await readWorkspaces(services.store, ids);
  return success(new Map(stored.map(({ workspace }) => [workspace.id, workspace.name])));
});
