// One workspace, everyone who might call on it, and the two things that a refusal must leave alone.
import { expect } from 'vitest';
import type { Reply } from '../../support/clients/http';
import { ROLES, workspaceOn } from '../../support/clients/workspaces';
import { startDestination } from '../../support/destination';
import { reveals } from '../../support/secrecy';
import { ADMIN_TOKEN, startShrink } from '../../support/server';

/** `stranger` owns another workspace, and `revoked` owned this one. */
export const CALLERS = [...ROLES, 'reporter', 'stranger', 'revoked', 'nobody', 'admin'] as const;
export type Who = (typeof CALLERS)[number];

export const READERS = ['viewer', 'editor', 'owner'];
export const REPORTERS = ['reporter', ...READERS];
export const CREATORS = ['creator', 'editor', 'owner'];
export const EDITORS = ['editor', 'owner'];
export const OWNERS = ['owner'];
/** No role is enough. */
export const ADMIN: string[] = [];

/** In each link's destination, title and tags, and in a key's name and a webhook's address. */
const SECRET = 'teamsecret';
const PASSWORD = 'known to members';
export const DOMAIN = 'a.example';

export type Fixture = Awaited<ReturnType<typeof startFixture>>;

/** The callers whom these roles let in, and the rest. */
export function split(roles: readonly string[]): { allowed: Who[]; others: Who[] } {
  const isAllowed = (who: Who) => who === 'admin' || roles.includes(who);
  return { allowed: CALLERS.filter(isAllowed), others: CALLERS.filter((who) => !isAllowed(who)) };
}

export function expectNoSecret(reply: Pick<Reply, 'headers' | 'text'>, who: string): void {
  expect(reveals(reply, SECRET), `${who} sees what is the workspace’s`).toBe(false);
}

export async function startFixture() {
  const destination = await startDestination();
  const shrink = await startShrink({
    ALLOW_PRIVATE_TARGETS: 'true',
    WEBHOOK_ALLOW_HOSTS: new URL(destination.origin).host,
  });
  const [team, other] = [await workspaceOn(shrink), await workspaceOn(shrink, { name: 'Other' })];
  const asAdmin = (method: string, path: string, body?: unknown) =>
    shrink.api(method, path, { body, token: ADMIN_TOKEN });
  const newKey = async (role: string): Promise<{ id: string; key: string }> =>
    (await asAdmin('POST', `${team.path}/keys`, { name: SECRET, role })).body.data;
  const revoke = (id: string) => asAdmin('DELETE', `${team.path}/keys/${id}`);
  const former = await newKey('owner');
  await revoke(former.id);
  let names = 0;
  const newName = () => `name-${++names}`;

  /** A link of the workspace, of which a visitor may learn nothing. */
  async function newLink(customAlias = newName()): Promise<string> {
    const url = `${destination.origin}/${SECRET}`;
    await team.shorten({
      url,
      customAlias,
      title: SECRET,
      tags: ['print', 'poster', SECRET],
      password: PASSWORD,
    });
    return customAlias;
  }

  const viewOf = async (code: string) => (await asAdmin('GET', `/api/v1/links/${code}`)).text;
  let latest: { code: string; view: string } | undefined;

  /** As `newLink`, but the last one serves again if nothing has changed it. Hashing its password is slow by design. */
  async function untouchedLink(): Promise<string> {
    if (latest === undefined || (await viewOf(latest.code)) !== latest.view) {
      const code = await newLink();
      latest = { code, view: await viewOf(code) };
    }
    return latest.code;
  }

  const receiverUrl = `${destination.origin}/${SECRET}`;

  /** The only webhook of the workspace, or with null of the server, and a delivery in its log. */
  async function newWebhook(
    workspace: string | null = team.id,
  ): Promise<{ webhook: string; delivery: string }> {
    await asAdmin('PATCH', team.path, { trusted: true });
    const path = `/api/v1/webhooks?workspace=${workspace ?? ''}`;
    for (const { id } of (await asAdmin('GET', path)).body.data)
      await asAdmin('DELETE', `/api/v1/webhooks/${id}`);
    const { id } = (await asAdmin('POST', path, { url: receiverUrl, events: ['import.finished'] })).body.data;
    return { webhook: id, delivery: (await asAdmin('POST', `/api/v1/webhooks/${id}/test`)).body.data.id };
  }

  /** All that the server keeps, as its backup has it, without the time of the backup and each key's last use. */
  async function stored(query = ''): Promise<string[]> {
    const { text } = await asAdmin('GET', `/api/v1/export${query}`);
    return text
      .replace(/"keyUses":\{.*?\}/g, '')
      .split('\n')
      .slice(1);
  }

  const tokens: Record<Who, string | undefined> = {
    ...team.keys,
    reporter: (await newKey('reporter')).key,
    stranger: other.keys.owner,
    revoked: former.key,
    nobody: undefined,
    admin: ADMIN_TOKEN,
  };
  return {
    shrink,
    team,
    tokens,
    asAdmin,
    newKey,
    revoke,
    newName,
    newLink,
    untouchedLink,
    newWebhook,
    receiverUrl,
    stored,
    storedOfTeam: () => stored(`?workspace=${team.id}`),
    stop: () => Promise.all([shrink.stop(), destination.stop()]),
  };
}

/** Deletes a link, and gives its id in the trash. */
export async function trashed({ asAdmin }: Fixture, code: string): Promise<string> {
  return (await asAdmin('DELETE', `/api/v1/links/${code}`)).body.data.trashId;
}

/** Changes a link's destination, and gives the time of the history entry. */
export async function edited({ asAdmin }: Fixture, code: string): Promise<string> {
  await asAdmin('PATCH', `/api/v1/links/${code}`, { url: 'https://example.com/edited' });
  return (await asAdmin('GET', `/api/v1/links/${code}`)).body.data.history[0].replacedAt;
}
