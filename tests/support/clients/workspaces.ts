import { ADMIN_TOKEN, type Shrink } from '../server';

export const ROLES = ['viewer', 'creator', 'editor', 'owner'] as const;

/** A workspace with a key for each role, named after it. With `token: null` it is made anonymously. */
export async function workspaceOn(shrink: Shrink, { token = ADMIN_TOKEN as string | null, ...fields } = {}) {
  const made = await shrink.api('POST', '/api/v1/workspaces', {
    body: { name: 'Cafe', ...fields },
    token: token ?? undefined,
  });
  if (made.status !== 201) throw new Error(`Making a workspace answered ${made.status}: ${made.text}`);
  const { id, key: firstKey } = made.body.data;
  const path = `/api/v1/workspaces/${id}`;
  const keys = {} as Record<(typeof ROLES)[number], string>;
  const keyIds = { ...keys };
  for (const role of ROLES) {
    const { data } = (
      await shrink.api('POST', `${path}/keys`, { body: { name: `The ${role}`, role }, token: firstKey })
    ).body;
    [keys[role], keyIds[role]] = [data.key, data.id];
  }
  /** A call with the editor's key. `route` follows /api/v1/. */
  const call = (method: string, route: string, body?: unknown) =>
    shrink.api(method, `/api/v1/${route}`, { body, token: keys.editor });
  async function shorten(link: Record<string, unknown> = {}) {
    const reply = await call('POST', 'shorten', { url: 'https://example.com/', ...link });
    if (reply.status !== 201) throw new Error(`Shortening answered ${reply.status}: ${reply.text}`);
    return reply.body.data;
  }
  return { id: id as string, path, firstKey: firstKey as string, keys, keyIds, call, shorten };
}
