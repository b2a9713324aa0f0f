import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const PRIVATE = 'https://docs.example/private-plan';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

const as = (token: string | undefined, method: string, route: string, body?: unknown) =>
  shrink.api(method, `/api/v1/${route}`, { token, body });

it('brings a link back whole, also from a backup', async () => {
  const team = await workspaceOn(shrink);
  await team.shorten({ customAlias: 'Menu', tags: ['print'] });
  await team.call('PATCH', 'links/Menu', { url: 'https://example.com/new', locked: true });
  await shrink.visit('/Menu');
  await shrink.flush();
  const before = (await team.call('GET', 'links/Menu')).body.data;
  const { trashId } = (await team.call('DELETE', 'links/Menu')).body.data;
  expect((await shrink.visit('/Menu')).status).toBe(404);
  expect((await team.call('GET', 'trash')).body.data.links).toMatchObject([
    { id: trashId, code: 'Menu', clicks: 1, deletedBy: 'The editor' },
  ]);
  const backup = (await as(ADMIN_TOKEN, 'GET', 'export')).text;

  const outsider = await workspaceOn(shrink);
  expect((await outsider.call('GET', 'trash')).body.data.links).toEqual([]);
  expect((await outsider.call('POST', `trash/${trashId}/restore`)).status).toBe(404);
  expect((await team.call('POST', `trash/${trashId}/restore`)).status).toBe(200);
  expect((await team.call('GET', 'links/Menu')).body.data).toEqual(before);
  expect((await team.call('GET', 'links?tag=print&sort=clicks')).body.data.links).toHaveLength(1);
  expect((await team.call('GET', 'peek/menu')).body.data.earlierLinkEndedAt).toBeNull();
  expect((await team.call('POST', `trash/${trashId}/restore`)).status).toBe(404);

  const other = await startShrink();
  onTestFinished(() => other.stop());
  const token = ADMIN_TOKEN;
  expect((await other.api('POST', '/api/v1/import', { token, body: backup })).body.data.skipped).toEqual([]);
  const restored = await other.api('POST', `/api/v1/trash/${trashId}/restore`, { token });
  expect(restored.body.data).toMatchObject({ code: 'Menu', clicks: 1, locked: true });
});

it('keeps a link in the trash while its code is in use again, until it is emptied', async () => {
  const team = await workspaceOn(shrink);
  await team.shorten({ customAlias: 'flyer' });
  const { trashId } = (await team.call('DELETE', 'links/flyer')).body.data;
  await team.shorten({ customAlias: 'flyer' });
  expect((await team.call('POST', `trash/${trashId}/restore`)).status).toBe(409);
  expect((await team.call('DELETE', 'links/flyer?permanent=true')).body.data).toEqual({ code: 'flyer' });
  expect((await as(team.keys.owner, 'DELETE', 'trash')).body.data).toEqual({ deleted: 1 });
  expect((await team.call('POST', `trash/${trashId}/restore`)).status).toBe(404);
});

it('deletes for good with a manage token, also the link named trash by the short form', async () => {
  const { manageToken } = (await as(undefined, 'POST', 'shorten', { url: PRIVATE, customAlias: 'trash' }))
    .body.data;
  // The document has the trash's own answer at this path.
  const reply = await shrink.visit(`/api/v1/trash?delete_token=${manageToken}`, { method: 'DELETE' });
  expect(reply.body.data).toEqual({ code: 'trash' });
});

it('takes the short form for a key’s link named trash, and not for emptying the trash', async () => {
  const team = await workspaceOn(shrink);
  await team.shorten({ customAlias: 'trash' });
  const headers = { authorization: `Bearer ${team.keys.owner}` };
  expect((await shrink.visit('/api/v1/trash', { method: 'DELETE', headers })).body.data.code).toBe('trash');
  expect((await team.call('GET', 'trash')).body.data.links).toMatchObject([{ code: 'trash' }]);
});

it('deletes, lists and restores from the command line', async () => {
  const team = await workspaceOn(shrink);
  await team.shorten({ customAlias: 'poster' });
  const user = userOf(shrink.origin, { SHRINK_KEY: team.keys.editor });
  const id = (await user.run(['delete', 'poster'])).stdout.trim().split(' ').at(-1)!;
  expect((await user.run(['trash'])).stdout).toContain(id);
  expect((await user.run(['trash', '--restore', id])).stdout).toBe(`Restored ${shrink.origin}/poster\n`);
});

it('shows a withdrawn destination to the admin alone', async () => {
  const team = await workspaceOn(shrink);
  // Clicks are counted by destination only for a link with rules.
  const rules = [{ when: { language: ['de-AT'] }, url: 'https://example.com/cold' }];
  await team.shorten({ customAlias: 'plan', url: PRIVATE, rules });
  await shrink.visit('/plan');
  await shrink.flush();
  await team.call('PATCH', 'links/plan', { url: 'https://example.com/plan' });
  await team.call('PATCH', 'links/plan', { enabled: false });
  await team.call('PATCH', 'links/plan', { enabled: true });
  const activity = `workspaces/${team.id}/activity`;
  expect((await team.call('GET', activity)).body.data.slice(0, 3)).toMatchObject([
    { action: 'link.enabled' },
    { action: 'link.disabled' },
    { by: 'The editor', from: PRIVATE, to: 'https://example.com/plan' },
  ]);
  const [{ replacedAt }] = (await team.call('GET', 'links/plan')).body.data.history;
  const withdrawn = await as(team.keys.owner, 'POST', 'links/plan/history/withdraw', {
    replaced_at: replacedAt,
  });
  expect(withdrawn.body.data.history).toEqual([
    { url: null, rules: null, forwardPath: null, replacedAt, withdrawn: true },
  ]);
  for (const route of ['links/plan', 'peek/plan', 'stats/plan', 'analytics?code=plan', 'export', activity]) {
    const reply = await as(team.keys.owner, 'GET', route);
    expect([reply.status, reply.text.includes(PRIVATE)], route).toEqual([200, false]);
    expect((await as(ADMIN_TOKEN, 'GET', route)).text, route).toContain(PRIVATE);
  }
});

it('withdraws nothing for an untrusted workspace, or of a locked link', async () => {
  const team = await workspaceOn(shrink, { token: null });
  const { code } = await team.shorten();
  await team.call('PATCH', `links/${code}`, { url: PRIVATE, locked: true });
  const body = { replaced_at: (await team.call('GET', `links/${code}`)).body.data.history[0].replacedAt };
  const route = `links/${code}/history/withdraw`;
  expect((await as(team.keys.owner, 'POST', route, body)).text).toContain('trusted workspace');
  expect((await as(ADMIN_TOKEN, 'POST', route, body)).text).toContain('This link is locked');
});

it('forgets a link after 30 days', async () => {
  const team = await workspaceOn(shrink);
  const { trashId } = (await team.call('DELETE', `links/${(await team.shorten()).code}`)).body.data;
  await shrink.clock.advance(30 * 86_400_000);
  expect((await team.call('GET', 'trash')).body.data.links).toEqual([]);
  expect((await team.call('POST', `trash/${trashId}/restore`)).status).toBe(404);
});
