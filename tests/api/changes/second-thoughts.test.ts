import { afterAll, beforeAll, expect, it } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => (shrink = await startShrink()));
afterAll(() => shrink.stop());

it('withdraws a destination from every entry that has it', async () => {
  const team = await workspaceOn(shrink);
  const { code } = await team.shorten({ url: 'https://example.com/private' });
  for (const path of ['first', 'private', 'public']) {
    await shrink.clock.advance(1000);
    await team.call('PATCH', `links/${code}`, { url: `https://example.com/${path}` });
  }
  const [{ replacedAt }] = (await team.call('GET', `links/${code}`)).body.data.history;
  const withdrawal = { token: team.keys.owner, body: { replaced_at: replacedAt } };
  await shrink.api('POST', `/api/v1/links/${code}/history/withdraw`, withdrawal);
  const { history } = (await shrink.api('GET', `/api/v1/peek/${code}`)).body.data;
  expect(history).toMatchObject([{ url: null }, { url: 'https://example.com/first' }, { url: null }]);
});

it('undoes a change for a link that comes back from the trash, and for no other a second time', async () => {
  const team = await workspaceOn(shrink);
  const [deleted, other] = [await team.shorten(), await team.shorten()];
  const { id } = (await team.call('POST', 'changes', { filter: {}, set: { title: 'New' } })).body.data;
  const { trashId } = (await team.call('DELETE', `links/${deleted.code}`)).body.data;
  const undo = async () => (await team.call('POST', `changes/${id}/undo`)).body.data;
  expect(await undo()).toMatchObject({ restored: 1, skipped: [{ code: deleted.code, reason: 'not_found' }] });

  await team.call('PATCH', `links/${other.code}`, { title: 'New' });
  await team.call('POST', `trash/${trashId}/restore`);
  expect(await undo()).toEqual({ restored: 1, skipped: [] });
  expect(
    (await team.call('GET', 'links')).body.data.links.map(({ title }: { title: string }) => title).sort(),
  ).toEqual(['New', null]);
});

it('exports an ended link with the destination for after its end', async () => {
  const team = await workspaceOn(shrink);
  await team.shorten({ customAlias: 'sale', ttl_seconds: 60, expired_url: 'https://example.com/shop' });
  await shrink.clock.advance(61_000);
  expect((await team.call('GET', 'export?format=redirects')).text).toMatch(
    /^\/sale\s+https:\/\/example.com\/shop\s+302/m,
  );
});
