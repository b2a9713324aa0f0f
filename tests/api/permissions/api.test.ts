// Each operation, as each caller. A new operation fails here until EXPECTED_ROLES says whom it serves.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { SUBJECTS } from '$lib/server/http/openapi/document';
import type { Route } from '$lib/server/operations/declaration';
import type { Operation } from '$lib/server/http/openapi/types';
import { DOCUMENT } from '../../support/clients/contract';
import { eventsForTest } from '../../support/clients/events';
import { send, type Reply } from '../../support/clients/http';
import { EXPECTED_ROLES } from './expected-roles';
import {
  CALLERS,
  DOMAIN,
  edited,
  expectNoSecret,
  split,
  startFixture,
  trashed,
  type Fixture,
  type Who,
} from './fixture';

interface Call {
  route: Route;
  operation: Operation;
}

const CALLS: Call[] = SUBJECTS.flatMap(({ routes }) => routes).map((route) => ({
  route,
  operation: DOCUMENT.paths[route.path]![route.method.toLowerCase()]!,
}));

const OUTSIDERS: Who[] = ['stranger', 'nobody'];
const BUT_REPORTER = CALLERS.filter((who) => who !== 'reporter');
/** Who is answered without a role here: with what is public, or about what is their own. */
const ANSWERED: Record<string, readonly Who[]> = {
  peek: ['creator', ...OUTSIDERS],
  readStatisticsBatch: BUT_REPORTER,
  createWorkspace: BUT_REPORTER,
  mcp: CALLERS,
  listWorkspaces: ['stranger'],
  listDomains: ['stranger'],
  // These cannot name a workspace.
  olderShorten: OUTSIDERS,
  olderClaim: OUTSIDERS,
  olderClaimByPath: OUTSIDERS,
};
/** What those who may call it are told, where the fixture leaves no way to succeed. */
const OBSTACLES: Record<string, string> = { deleteWorkspace: 'has_links' };

let fixture: Fixture;
beforeAll(async () => {
  fixture = await startFixture();
  await fixture.newLink('batch');
});
afterAll(() => fixture.stop());

const isStream = ({ operation }: Call) => 'text/event-stream' in (operation.responses[200]?.content ?? {});

/** The link is protected, so nothing is requested. No check is left running, since that would change the store. */
async function finishedCheck(code: string): Promise<string> {
  const { asAdmin, team } = fixture;
  const path = `/api/v1/checks?workspace=${team.id}`;
  await asAdmin('PATCH', team.path, { trusted: true });
  const { id } = (await asAdmin('POST', path, { links: [{ code }] })).body.data;
  await checksFinished();
  return id;
}

async function checksFinished(): Promise<void> {
  await vi.waitUntil(async () => {
    const { data } = (await fixture.asAdmin('GET', `/api/v1/checks?workspace=${fixture.team.id}`)).body;
    return data.every(({ finishedAt }) => finishedAt !== null);
  }, 15_000);
}

/** The route's example, aimed at the workspace, with all that it needs in order to succeed. */
async function aim({ route, operation }: Call): Promise<{ path: string; body?: string }> {
  const { asAdmin, team } = fixture;
  const code = route.method === 'GET' ? 'batch' : await fixture.untouchedLink();
  if (route.id === 'addDomain') await asAdmin('DELETE', `/api/v1/domains/${DOMAIN}`);
  else if (route.path.includes('/domains')) await asAdmin('POST', '/api/v1/domains', { origin: DOMAIN });
  if (route.id === 'liftBlock') await asAdmin('POST', '/api/v1/blocks', route.example?.params);
  if (route.id === 'liftBan') await asAdmin('POST', `/api/v1/bans/${code}`);
  if (route.id === 'dismissReports') await asAdmin('POST', `/api/v1/reports/${code}`, { reason: 'spam' });
  const keyId = route.path.includes('{keyId}') ? (await fixture.newKey('viewer')).id : '';
  const { webhook = '', delivery = '' } = route.path.includes('/webhooks') ? await fixture.newWebhook() : {};

  const change = { links: [{ code }], set: { title: fixture.newName() } };
  const changeId = route.path.includes('/changes/')
    ? (await asAdmin('POST', `/api/v1/changes?workspace=${team.id}`, change)).body.data.id
    : '';

  const trashId = route.path.includes('/trash/') ? await trashed(fixture, code) : '';
  const replacedAt = route.id === 'withdrawHistory' ? await edited(fixture, code) : '';

  const checkId = route.path.includes('/checks') ? await finishedCheck(code) : '';

  const variables: Record<string, string> = {
    $CHECK: checkId,
    $TRASH_ID: trashId,
    $REPLACED_AT: replacedAt,
    $CHANGE: changeId,
    menu: code,
    $WORKSPACE: team.id,
    $KEY_ID: keyId,
    $WEBHOOK: webhook,
    $DELIVERY: delivery,
    $RECEIVER_URL: fixture.receiverUrl,
  };
  const example: NonNullable<Route['example']> = JSON.parse(
    JSON.stringify(route.example ?? {}),
    (name, value) => {
      if (typeof value !== 'string') return value;
      if (['customAlias', 'shortId'].includes(name)) return fixture.newName();
      return variables[value] ?? value.replace('{origin}/menu', `${fixture.shrink.origin}/${code}`);
    },
  );
  const params: Record<string, string> = { ...example.params, code };
  const taken = operation.parameters.filter((each) => each.in === 'query').map(({ name }) => name);
  const namesWorkspace = operation.security.length > 0 && (!route.query || taken.includes('workspace'));
  const query = new URLSearchParams({ ...example.query, ...(namesWorkspace && { workspace: team.id }) });
  return {
    path: `${route.path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(params[name]!))}?${query}`,
    body: example.file ?? JSON.stringify(example.body),
  };
}

function callAs(
  token: string | undefined,
  call: Call,
  aimed: { path: string; body?: string },
): Promise<Reply> {
  const { shrink } = fixture;
  const headers = aimed.path.startsWith('/-/') ? { 'content-type': 'application/x-www-form-urlencoded' } : {};
  if (!isStream(call)) return shrink.api(call.route.method, aimed.path, { body: aimed.body, token, headers });
  return send(shrink.origin, aimed.path, {
    headers: { authorization: token && `Bearer ${token}` },
    cutAfterMs: 0,
  });
}

const named = (calls: Call[]) =>
  calls.map((call) => [`${call.route.method} ${call.route.path}`, call] as const);
const guarded = CALLS.filter(({ route }) => EXPECTED_ROLES[route.id]);

test('the OpenAPI document has the expected operations, and names the expected roles for each', () => {
  const documented = CALLS.map(({ route, operation }) => [
    route.id,
    operation.security.length > 0 ? (operation['x-roles'] ?? []) : null,
  ]);
  expect(Object.fromEntries(documented)).toEqual(EXPECTED_ROLES);
});

describe.each(named(guarded))('%s', (_, call) => {
  const { id } = call.route;
  const { allowed, others } = split(EXPECTED_ROLES[id]!);
  const answered = others.filter((who) => ANSWERED[id]?.includes(who));

  test('refuses all others, shows them nothing, and changes nothing', async () => {
    const aimed = await aim(call);
    const before = await fixture.stored();
    for (const who of others.filter((each) => !answered.includes(each))) {
      const reply = await callAs(fixture.tokens[who], call, aimed);
      expect(reply.status, `${who}: ${reply.text}`).toBe(['nobody', 'revoked'].includes(who) ? 401 : 403);
      expectNoSecret(reply, who);
    }
    expect(await fixture.stored()).toEqual(before);
    if (answered.length === 0) return;
    const ofTeam = await fixture.storedOfTeam();
    for (const who of answered) expectNoSecret(await callAs(fixture.tokens[who], call, aimed), who);
    expect(await fixture.storedOfTeam()).toEqual(ofTeam);
  });

  test(`serves ${allowed.join(', ')}`, async () => {
    for (const who of allowed) {
      const reply = await callAs(fixture.tokens[who], call, await aim(call));
      if (id in OBSTACLES) expect(reply.body.reason).toBe(OBSTACLES[id]);
      else expect(reply.status, `${who}: ${reply.text}`).toBeLessThan(300);
      if (id === 'startCheck') await checksFinished();
      // One entry for each link.
      expect(reply.text, who).not.toContain('"success":false');
    }
  });
});

test.each(named(CALLS.filter((call) => !guarded.includes(call))))(
  '%s, which is open to all, neither shows nor changes what is the workspace’s',
  async (_, call) => {
    const aimed = await aim(call);
    const before = await fixture.storedOfTeam();
    for (const who of ['creator', 'reporter', 'stranger', 'revoked', 'nobody'] as const)
      expectNoSecret(await callAs(fixture.tokens[who], call, aimed), who);
    expect(await fixture.storedOfTeam()).toEqual(before);
  },
);

test.each(named(CALLS.filter(isStream)))('%s ends when its key is revoked', async (_, call) => {
  const { id, key } = await fixture.newKey('viewer');
  const { path } = await aim(call);
  const stream = await eventsForTest(fixture.shrink.origin, path, { authorization: `Bearer ${key}` });
  await expect.poll(() => stream.events.length).toBeGreaterThan(0);
  await fixture.revoke(id);
  expect(await stream.closed).toBe(true);
  expect(stream.last()).toMatchObject({ reason: 'wrong_token' });
});

test('another workspace’s editor cannot reach a link by naming their own workspace', async () => {
  const { shrink, tokens } = fixture;
  const code = await fixture.untouchedLink();
  const token = tokens.stranger;
  const [{ id }] = (await shrink.api('GET', '/api/v1/workspaces', { token })).body.data;
  const before = await fixture.stored();
  const batch = await shrink.api('POST', '/api/v1/links/batch', {
    token,
    body: { links: [{ code }], action: 'delete' },
  });
  expect(batch.body.data).toMatchObject([{ success: false, reason: 'forbidden' }]);
  expect((await shrink.api('POST', `/api/v1/workspaces/${id}/links`, { token, body: { code } })).status).toBe(
    403,
  );
  expect((await shrink.api('DELETE', '/api/v1/tags/print', { token })).status).toBe(404);
  for (const path of [`links?search=${code}`, 'tags', 'export', 'export?format=csv', 'analytics?tag=print'])
    expectNoSecret(await shrink.api('GET', `/api/v1/${path}`, { token }), path);
  expect(await fixture.stored()).toEqual(before);
});
