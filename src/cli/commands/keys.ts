import { LIMITS } from '$lib/domain/limits';
import type { CreatedKey, KeyView, Removed, WorkspaceView } from '$lib/domain/workspaces/schema';
import { KEY_SHAPE } from '$lib/domain/workspaces/workspace';
import { findAccess, type Access, type AccessOptions } from '../client/access';
import { callApi } from '../client/api';
import { CommandError, usageError } from '../client/errors';
import { linesOf } from '../client/lines';
import { shownTime } from '../client/link-rows';
import { columns, note, print, type OutputOptions } from '../client/output';

type Options = OutputOptions & AccessOptions;

const WORKSPACES_NAMED = 10;

async function unnamedWorkspace(access: Access): Promise<never> {
  const all = await callApi<WorkspaceView[]>({ ...access, path: '/api/v1/workspaces' });
  if (all.length === 0) throw new CommandError('This server has no workspace.', { reason: 'not_found' });
  const some = all.slice(0, WORKSPACES_NAMED).map(({ id, name }) => `${id} (${name})`);
  throw usageError(`Name one with --workspace: ${some.join(', ')}${all.length > some.length ? ', …' : '.'}`);
}

/** Builds the call for a workspace's keys. A key implies its workspace, and the admin must name one. */
async function keysCall(options: Options): Promise<Access & { path: string }> {
  const access = findAccess(options);
  const id = options.workspace || KEY_SHAPE.exec(access.token)?.[1] || (await unnamedWorkspace(access));
  return { ...access, path: `/api/v1/workspaces/${encodeURIComponent(id)}/keys` };
}

function cellsOf(key: KeyView): string[] {
  const { id, role, expiresAt, lastUsedAt, name } = key;
  const kinds = [
    key.tag && `tag ${key.tag}`,
    key.givenSecret && 'given secret',
    key.timedSignatures && 'timed signatures',
  ].filter(Boolean);
  const label = kinds.length > 0 ? `${name} (${kinds.join(', ')})` : name;
  return [id, role, shownTime(expiresAt) ?? 'never', shownTime(lastUsedAt) ?? 'never', label];
}

/** Reads a secret from standard input, which keeps it out of the shell's history and the list of processes. */
async function secretFromInput(): Promise<string> {
  if (process.stdin.isTTY) note('Paste the secret, and press Enter.');
  for await (const [first] of linesOf(process.stdin, 4 * LIMITS.secretLength)) if (first) return first.text;
  throw usageError('--secret - needs the secret on standard input.');
}

export async function listKeys(options: Options): Promise<void> {
  const keys = await callApi<KeyView[]>(await keysCall(options));
  if (options.json) for (const key of keys) await print(options, key, () => []);
  else {
    const header = ['Id', 'Role', 'Expires', 'Last used', 'Name'];
    await print(options, keys, () => columns([header, ...keys.map(cellsOf)]));
  }
}

export async function createKey(
  name: string,
  options: Options & {
    role: string;
    tag?: string;
    expires?: string;
    secret?: string;
    timedSignatures?: boolean;
  },
): Promise<void> {
  const json = {
    name,
    role: options.role,
    tag: options.tag,
    expires_at: options.expires,
    secret: options.secret === '-' ? await secretFromInput() : options.secret,
    timed_signatures: options.timedSignatures,
  };
  const made = await callApi<CreatedKey>({ ...(await keysCall(options)), method: 'POST', json });
  await print(options, made, () => [made.givenSecret ? `Added ${made.name} (${made.id})` : made.key]);
  if (!options.json && !made.givenSecret)
    note(`The key is shown this once. Its id is ${made.id}, and its role ${made.role}.`);
}

export async function revokeKey(idOrName: string, options: Options): Promise<void> {
  const call = await keysCall(options);
  const keys = await callApi<KeyView[]>(call);
  const byId = keys.filter(({ id }) => id === idOrName);
  const [key, ...others] = byId.length > 0 ? byId : keys.filter(({ name }) => name === idOrName);
  if (key === undefined)
    throw new CommandError('No key has this id or name. “shrink keys” lists them.', { reason: 'not_found' });
  if (others.length > 0) {
    const ids = [key, ...others].map(({ id }) => id).join(', ');
    throw usageError(`Several keys have this name. Give the id of one: ${ids}.`);
  }
  const removed = await callApi<Removed>({ ...call, method: 'DELETE', path: `${call.path}/${key.id}` });
  await print(options, removed, () => [`Revoked ${key.name} (${key.id})`]);
}
