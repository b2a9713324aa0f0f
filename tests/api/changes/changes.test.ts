import { afterAll, beforeAll, expect, test } from 'vitest';
import { userOf } from '../../support/clients/cli';
import { overHttp } from '../../support/clients/mcp';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { startShrink, type Shrink } from '../../support/server';

const [OLD, NEW] = ['https://old.example', 'https://new.example'];
const MOVE = { filter: {}, replace: { from: OLD, to: NEW } };
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

async function newTeam(on = shrink) {
  const team = await workspaceOn(on);
  const data = async (method: string, route: string, body?: unknown) =>
    (await team.call(method, route, body)).body.data;
  const urlOf = async ({ code }: { code: string }) => (await data('GET', `links/${code}`)).originalUrl;
  return { ...team, data, urlOf };
}

test('replaces in destinations and rules, as its dry run said, and undoes what was not edited since', async () => {
  const { shorten, data, urlOf, id } = await newTeam();
  const rules = [{ when: { country: ['DE'] }, url: `${OLD}/de` }];
  const [plain, ruled, locked, other, edited] = [
    await shorten({ url: `${OLD}/a?b` }),
    await shorten({ url: 'https://example.com/', rules }),
    await shorten({ url: `${OLD}/locked`, locked: true }),
    await shorten({ url: `${OLD}.org/` }),
    await shorten({ url: `${OLD}/edited` }),
  ];
  const foreign = await shrink.shorten({ url: `${OLD}/foreign` });
  const counts = { matched: 5, changed: 3, unchanged: 1, refused: [{ code: locked.code, reason: 'locked' }] };
  const dryRun = await data('POST', 'changes', { ...MOVE, dry_run: true });
  expect(dryRun).toMatchObject({ id: null, ...counts });
  expect(dryRun.sample).toContainEqual({
    code: plain.code,
    domain: null,
    before: { originalUrl: `${OLD}/a?b` },
    after: { originalUrl: `${NEW}/a?b` },
  });
  expect([await urlOf(plain), await data('GET', 'changes')]).toEqual([`${OLD}/a?b`, []]);

  const done = await data('POST', 'changes', MOVE);
  expect(done).toMatchObject(counts);
  expect((await shrink.visit(`/${plain.code}`)).headers.location).toBe(`${NEW}/a?b`);
  expect((await shrink.visit(`/${foreign.code}`)).headers.location).toBe(`${OLD}/foreign`);
  expect(await data('GET', `links/${ruled.code}`)).toMatchObject({
    rules: [{ url: `${NEW}/de` }],
    history: [{ rules }],
  });
  expect(await urlOf(other)).toBe(`${OLD}.org/`);
  expect((await data('GET', `workspaces/${id}/activity`)).slice(0, 2)).toMatchObject([
    { action: 'links.changed', by: 'The editor', detail: `3 links: replaced ${OLD}/ with ${NEW}/` },
    { action: 'link.created' },
  ]);

  await data('PATCH', `links/${edited.code}`, { title: 'Mine' });
  expect(await data('POST', `changes/${done.id}/undo`)).toMatchObject({
    restored: 2,
    skipped: [{ code: edited.code, reason: 'changed' }],
  });
  expect([await urlOf(plain), await urlOf(edited)]).toEqual([`${OLD}/a?b`, `${NEW}/edited`]);
  await data('POST', 'changes', MOVE);
  expect(await data('POST', `changes/${done.id}/undo`)).toEqual({ restored: 0, skipped: [] });
  expect(await data('GET', 'changes')).toMatchObject([
    { changed: 2, undoneAt: null },
    { id: done.id, undoneAt: expect.any(String) },
  ]);
});

test('sets options and tags on named links, and undoes two changes in turn', async () => {
  const { shorten, data } = await newTeam();
  const { code } = await shorten({ tags: ['Print', 'old'] });
  const links = [{ code }, { code }, { code: (await shrink.shorten()).code }];
  const first = await data('POST', 'changes', {
    links,
    set: { password: 'open sesame' },
    add_tags: ['print', 'new'],
    remove_tags: ['OLD'],
  });
  expect(first).toMatchObject({ matched: 2, changed: 1, refused: [{ reason: 'not_found' }] });
  expect(first.sample[0].after).toEqual({ passwordProtected: true, tags: ['Print', 'new'] });
  expect(
    (await shrink.api('POST', `/api/v1/verify/${code}`, { body: { password: 'open sesame' } })).status,
  ).toBe(200);
  const second = await data('POST', 'changes', { filter: { tag: 'new' }, set: { enabled: false } });
  for (const { id } of [second, first]) expect((await data('POST', `changes/${id}/undo`)).restored).toBe(1);
  expect(await data('GET', `links/${code}`)).toMatchObject({
    enabled: true,
    passwordProtected: false,
    tags: ['Print', 'old'],
  });
});

test.each([
  [{ set: { title: 'x' } }, 'links'],
  [{ filter: {}, links: [{ code: 'a' }], set: { title: 'x' } }, 'links'],
  [{ filter: {}, set: {} }, 'set'],
  [{ filter: { state: 'odd' }, set: { title: 'x' } }, 'filter.state'],
  [{ filter: {}, replace: { from: '', to: NEW } }, 'replace.from'],
  [{ filter: {}, replace: { from: OLD, to: 'http://localhost' } }, 'replace.to'],
  [{ filter: {}, replace: { from: OLD, to: `${NEW}/?a` } }, 'replace.to'],
  [{ filter: {}, set: { expires_at: '2001-01-01T00:00:00Z' } }, 'set.expires_at'],
])('refuses %j', async (body, field) => {
  const { status, body: answer } = await (await newTeam()).call('POST', 'changes', body);
  expect([status, answer.field]).toEqual([400, field]);
});

test('a change is another workspace’s secret, and is forgotten after 30 days', async () => {
  const [team, other] = [await newTeam(), await newTeam()];
  await team.shorten({ url: OLD });
  const { id } = await team.data('POST', 'changes', MOVE);
  expect((await other.call('POST', `changes/${id}/undo`)).status).toBe(404);
  await shrink.clock.advance(31 * 86_400_000);
  expect((await team.call('POST', `changes/${id}/undo`)).status).toBe(404);
  await shrink.clock.reset();
});

test('a change that a kill broke off is finished without touching a link twice, and can be undone', async () => {
  const first = await shrinkForTest();
  const { data, keys } = await newTeam(first);
  const rows = Array.from({ length: 2000 }, (_, index) => `row-${index},${OLD}/${index}`);
  await data('POST', 'import', `code,url\n${rows.join('\n')}`);
  const body = { filter: {}, replace: { from: OLD, to: `${OLD}/v2` } };
  const running = data('POST', 'changes', body).catch(() => 'broke off');
  const moved = async (on: Shrink, search: string) =>
    (await on.api('GET', `/api/v1/links?search=${search}&limit=1`, { token: keys.editor })).body.data.total;
  while ((await first.visit('/row-999', { method: 'HEAD' })).headers.location === `${OLD}/999`);
  await first.kill();
  expect(await running).toBe('broke off');

  const second = await shrinkForTest(first.env);
  const call = async (method: string, route: string) =>
    (await second.api(method, `/api/v1/${route}`, { token: keys.editor })).body.data;
  const [change] = await call('GET', 'changes');
  expect(change).toMatchObject({ changed: 2000, finishedAt: null });
  expect(await call('POST', `changes/${change.id}/finish`)).toMatchObject({ changed: 2000, refused: [] });
  expect([await moved(second, '/v2/'), await moved(second, '/v2/v2/')]).toEqual([2000, 0]);
  expect(await call('POST', `changes/${change.id}/undo`)).toEqual({ restored: 2000, skipped: [] });
});

test('the command changes only what it is told to, and an assistant only when it says so', async () => {
  const { shorten, keys, urlOf } = await newTeam();
  const link = await shorten({ url: `${OLD}/a`, tags: ['print'] });
  const { run } = userOf(shrink.origin, { SHRINK_KEY: keys.editor });
  expect(await run(['change', '--from', OLD, '--to', NEW])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--all'),
  });
  const { stdout } = await run(['change', '--tag', 'print', '--from', OLD, '--to', NEW, '--title', 'Moved']);
  expect(stdout).toContain(`originalUrl: ${OLD}/a → ${NEW}/a`);
  expect((await run(['changes'])).stdout).toMatch(/The editor +1 +done +replaced .*; set title/);
  expect((await run(/shrink (changes undo \w+)/.exec(stdout)![1]!.split(' '))).stdout).toMatch(/Restored +1/);

  const { call } = await overHttp(shrink.origin, keys.editor);
  expect([(await call('change_links', MOVE)).changed, await urlOf(link)]).toEqual([1, `${OLD}/a`]);
  const { id } = await call('change_links', { ...MOVE, dry_run: false });
  expect([await urlOf(link), (await call('undo_change', { id })).restored]).toEqual([`${NEW}/a`, 1]);
});
