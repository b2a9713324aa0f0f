// Every page, form and endpoint that the source has, by session cookie. A new form fails here until FORMS names it.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { eventsForTest } from '../../support/clients/events';
import type { Reply } from '../../support/clients/http';
import { dataPathOf, findRoutes, pathOf, type FoundRoute } from '../../support/clients/routes';
import { formOf } from '../../support/redis/outage';
import { ADMIN_TOKEN } from '../../support/server';
import {
  ADMIN,
  CALLERS,
  CREATORS,
  DOMAIN,
  EDITORS,
  expectNoSecret,
  OWNERS,
  READERS,
  split,
  startFixture,
  edited,
  trashed,
  type Fixture,
  type Who,
} from './fixture';

type Fields = Record<string, string>;

interface Rule {
  /** `anyone` is for a form that needs no role, and so may touch nothing of the workspace. */
  roles: string[] | 'anyone';
  /** Beside those that name the link and the workspace. It makes what the form needs in order to succeed. */
  fields?(code: string): Fields | Promise<Fields>;
  /** What those who may send it get, where the fixture leaves no way to succeed. */
  status?: number;
}

const ANYONE: Rule = { roles: 'anyone' };
const url = 'https://example.com/';

const after = (path: string, body: object, fields: Fields) => async (code: string) => {
  await fixture.asAdmin('POST', `/api/v1/${path.replace(':code', code)}`, body);
  return fields;
};
const member = { kind: 'group', member: 'staff', role: 'viewer' };
const inTrash = async (code: string) => ({ ids: await trashed(fixture, code) });
async function inHistory(code: string) {
  // Another form's case takes the trust away.
  await fixture.asAdmin('PATCH', fixture.team.path, { trusted: true });
  return { entry: '1', replaced_at: await edited(fixture, code) };
}
const newKey = () => ({ key_name: 'New', role: 'owner' });

function listForms(page: string): Record<string, Rule> {
  return {
    [`${page}?/open`]: { roles: READERS },
    [`${page}?/save`]: { roles: EDITORS, fields: () => ({ title: 'New' }) },
    [`${page}?/enable`]: { roles: EDITORS },
    [`${page}?/disable`]: { roles: EDITORS },
    [`${page}?/batch`]: { roles: EDITORS, fields: (code) => ({ action: 'delete', [`link:${code}`]: 'on' }) },
    [`${page}?/restore`]: { roles: EDITORS, fields: inTrash },
    [`${page}/trash?/restore`]: { roles: EDITORS, fields: inTrash },
    [`${page}/trash?/purge`]: { roles: OWNERS, fields: inTrash },
    [`${page}/trash?/empty`]: { roles: OWNERS },
    [`${page}?/change`]: {
      roles: EDITORS,
      fields: (code) => ({ action: 'disable', [`link:${code}`]: 'on' }),
    },
    [`${page}/changes?/run`]: {
      roles: EDITORS,
      fields: (code) => ({ option: 'title', title: 'New', [`link:${code}`]: 'on' }),
    },
    // It selects no link, since a check would request the link's destination.
    [`${page}/checks?/start`]: { roles: EDITORS, status: 400 },
    [`${page}?/renameTag`]: { roles: EDITORS, fields: () => ({ tag: 'print', name: 'paper' }) },
    [`${page}?/removeTag`]: { roles: EDITORS, fields: () => ({ tag: 'poster' }) },
  };
}

function webhookForms(page: string, roles: string[]): Record<string, Rule> {
  const fields = async () => ({
    ...(await fixture.newWebhook(roles === ADMIN ? null : undefined)),
    // A refusal gives back what was typed, so this has no secret in it.
    receiver: new URL(fixture.receiverUrl).origin,
    'import.finished': 'on',
  });
  const actions = ['add', 'save', 'toggle', 'test', 'resend', 'secret', 'remove'];
  return Object.fromEntries(actions.map((action) => [`${page}?/${action}`, { roles, fields }]));
}

const FORMS: Record<string, Rule> = {
  '/': { roles: CREATORS, fields: () => ({ url }) },
  '/preview/[code]': ANYONE,
  '/-/report/[code]': { ...ANYONE, fields: () => ({ reason: 'spam' }) },
  '/-/stats?/share': { roles: OWNERS, fields: () => ({ key_name: 'Client', role: 'reporter' }) },
  '/-/stats?/revoke': {
    roles: OWNERS,
    fields: async () => ({ key_id: (await fixture.newKey('reporter')).id }),
  },
  '/-/stats/[code]': { roles: READERS },
  '/-/manage/[code]?/open': { roles: READERS },
  '/-/manage/[code]?/discard': { roles: READERS },
  '/-/manage/[code]?/save': { roles: EDITORS, fields: () => ({ title: 'New' }) },
  '/-/manage/[code]?/enable': { roles: EDITORS },
  '/-/manage/[code]?/disable': { roles: EDITORS },
  '/-/manage/[code]?/lock': { roles: EDITORS },
  '/-/manage/[code]?/delete': { roles: EDITORS },
  '/-/manage/[code]?/restore': {
    roles: EDITORS,
    fields: async (code) => ({ id: await trashed(fixture, code) }),
  },
  '/-/manage/[code]?/card': { roles: EDITORS },
  '/-/manage/[code]?/goBack': { roles: EDITORS, fields: inHistory },
  '/-/manage/[code]?/withdraw': { roles: OWNERS, fields: inHistory },
  '/-/sign-in?/key': ANYONE,
  '/-/sign-in?/create': { ...ANYONE, fields: () => ({ name: 'New' }) },
  '/-/sign-in?/switch': { ...ANYONE, fields: () => ({ id: fixture.team.id }) },
  '/-/sign-in?/leave': { ...ANYONE, fields: () => ({ id: fixture.team.id }) },
  '/-/sign-in?/signOut': ANYONE,
  '/-/links?/create': { roles: CREATORS, fields: () => ({ url }) },
  ...listForms('/-/links'),
  '/-/workspace?/save': { roles: OWNERS, fields: () => ({ name: 'Renamed' }) },
  '/-/workspace?/checkWeekly': { roles: OWNERS, fields: () => ({ check_links: '' }) },
  '/-/workspace?/createKey': { roles: OWNERS, fields: newKey },
  '/-/workspace?/revokeKey': {
    roles: OWNERS,
    fields: async () => ({ key_id: (await fixture.newKey('viewer')).id }),
  },
  '/-/workspace?/setMember': { roles: OWNERS, fields: () => member },
  '/-/workspace?/removeMember': { roles: OWNERS, fields: () => member },
  '/-/workspace?/delete': { roles: OWNERS, status: 409 },
  ...webhookForms('/-/workspace/webhooks', OWNERS),
  ...webhookForms('/-/admin/webhooks', ADMIN),
  '/-/admin?/signIn': ANYONE,
  '/-/admin?/signOut': ANYONE,
  // The use case decides, not the page: on the admin's pages, a member can do what their own pages let them.
  ...listForms('/-/admin/links'),
  '/-/admin/links?/ban': { roles: ADMIN },
  '/-/admin/links?/unban': { roles: ADMIN, fields: after('bans/:code', {}, {}) },
  '/-/admin/reports?/ban': { roles: ADMIN },
  '/-/admin/reports?/block': { roles: ADMIN, fields: () => ({ domain: 'one.example' }) },
  '/-/admin/reports?/dismiss': { roles: ADMIN, fields: after('reports/:code', { reason: 'spam' }, {}) },
  '/-/admin/import?/dismiss': { roles: EDITORS },
  '/-/links/import?/dismiss': { roles: EDITORS },
  '/-/admin/blocks?/block': { roles: ADMIN, fields: () => ({ domain: 'two.example' }) },
  '/-/admin/blocks?/lift': {
    roles: ADMIN,
    fields: after('blocks', { domain: 'three.example' }, { lifted: 'three.example' }),
  },
  '/-/admin/domains?/add': { roles: ADMIN, fields: () => ({ origin: 'b.example' }) },
  '/-/admin/domains?/save': {
    roles: ADMIN,
    fields: after('domains', { origin: DOMAIN }, { host: DOMAIN, workspace: '' }),
  },
  '/-/admin/domains?/brand': { roles: ADMIN, fields: () => ({ host: 'main', brand_name: '' }) },
  '/-/admin/domains?/remove': {
    roles: ADMIN,
    fields: after('domains', { origin: DOMAIN }, { removed: DOMAIN }),
  },
  '/-/admin/workspaces?/trust': { roles: ADMIN, fields: () => ({ trusted: 'false' }) },
  '/-/admin/workspaces?/createKey': { roles: OWNERS, fields: newKey },
  '/-/admin/workspaces?/delete': { roles: OWNERS, status: 409 },
};

const ROUTES = findRoutes();
const ACTIONS = ROUTES.flatMap((route) =>
  route.actions.map((action) => [route.id + action, route, action] as const),
);

let fixture: Fixture;
let cookies: Record<Who, string | undefined>;

async function sessionOf(path: string, fields: Fields): Promise<string> {
  const { headers } = await fixture.shrink.visit(path, formOf(fields));
  return headers['set-cookie']!.map((cookie) => cookie.split(';')[0]).join('; ');
}

async function signInAll(): Promise<void> {
  const former = await fixture.newKey('owner');
  const open = (who: Who) => {
    if (who === 'admin') return sessionOf('/-/admin?/signIn', { token: ADMIN_TOKEN });
    const key = who === 'revoked' ? former.key : fixture.tokens[who];
    return key && sessionOf('/-/sign-in?/key', { key });
  };
  cookies = Object.fromEntries(await Promise.all(CALLERS.map(async (who) => [who, await open(who)])));
  await fixture.revoke(former.id);
}

beforeAll(async () => {
  fixture = await startFixture();
  await signInAll();
});
afterAll(() => fixture.stop());

function pathTo(route: FoundRoute, code: string): string {
  return pathOf({ ...route, id: route.id.replace('[id]', fixture.team.id) }, code);
}

test('FORMS names every form there is, and no other', () => {
  expect(Object.keys(FORMS).sort()).toEqual(ACTIONS.map(([name]) => name).sort());
});

test.each(ACTIONS)('the form %s serves its roles alone', async (name, route, action) => {
  const { roles, fields, status } = FORMS[name]!;
  const { id } = fixture.team;
  async function aim(): Promise<(who: Who) => Promise<Reply>> {
    const code = await fixture.untouchedLink();
    const typed = { code, workspace: id, workspace_id: id, ...(await fields?.(code)) };
    const path = `${pathTo(route, code)}${action ? `${action}&` : '?'}workspace=${id}`;
    // As a page's script sends it: the answer has the action's own status, whatever the page would do next.
    return async (who) => {
      const form = formOf(typed, cookies[who]);
      const headers = { ...form.headers, accept: 'application/json', 'x-sveltekit-action': 'true' };
      const reply = await fixture.shrink.visit(path, { ...form, headers });
      return { ...reply, status: reply.body?.status ?? reply.status };
    };
  }

  const send = await aim();
  if (roles === 'anyone') {
    const before = await fixture.storedOfTeam();
    for (const who of split(READERS).others) expectNoSecret(await send(who), who);
    expect(await fixture.storedOfTeam()).toEqual(before);
    return signInAll();
  }
  const { allowed, others } = split(roles);
  const before = await fixture.stored();
  for (const who of others) {
    const reply = await send(who);
    expect([401, 403], `${who}: ${reply.text}`).toContain(reply.status);
    if (!READERS.includes(who)) expectNoSecret(reply, who);
  }
  expect(await fixture.stored()).toEqual(before);
  for (const who of allowed) {
    const reply = await (await aim())(who);
    expect(status ? [status] : [200, 303], `${who}: ${reply.text}`).toContain(reply.status);
  }
});

const CALLS = ROUTES.filter(({ id }) => /^\/($|-\/|api\/|preview\/)/.test(id)).flatMap((route) =>
  route.methods
    .filter((method) => !['HEAD', 'OPTIONS'].includes(method))
    .map((method) => [method, route.id, route] as const),
);

test.each(CALLS.filter(([, id]) => !id.startsWith('/api/')))(
  '%s %s shows the workspace to its readers alone, and lets no viewer or outsider change it',
  async (method, _, route) => {
    const code = await fixture.untouchedLink();
    const path = pathTo(route, code);
    const before = await fixture.storedOfTeam();
    const body = method === 'GET' ? undefined : route.id.endsWith('/run') ? url : JSON.stringify({ code });
    for (const who of split(EDITORS).others) {
      for (const each of route.isPage ? [path, dataPathOf(path)] : [path]) {
        const headers = { cookie: cookies[who], 'content-type': body && 'application/octet-stream' };
        const reply = await fixture.shrink.visit(`${each}?workspace=${fixture.team.id}`, {
          method,
          headers,
          body,
          cutAfterMs: 0,
        });
        expect(reply.status, `${who}: ${each}`).toBeLessThan(500);
        if (who !== 'viewer') expectNoSecret(reply, who);
      }
    }
    expect(await fixture.storedOfTeam()).toEqual(before);
  },
);

test('a session opens nothing in the API', async () => {
  const code = await fixture.untouchedLink();
  const before = await fixture.storedOfTeam();
  for (const [method, , route] of CALLS.filter(([, id]) => id.startsWith('/api/'))) {
    const headers = { cookie: `${cookies.owner}; ${cookies.admin}` };
    expectNoSecret(
      await fixture.shrink.visit(pathTo(route, code), { method, headers, cutAfterMs: 0 }),
      route.id,
    );
  }
  expect(await fixture.storedOfTeam()).toEqual(before);
});

test('a session’s stream ends when its key is revoked', async () => {
  const { id, key } = await fixture.newKey('viewer');
  const cookie = await sessionOf('/-/sign-in?/key', { key });
  const stream = await eventsForTest(
    fixture.shrink.origin,
    `/-/stats/${await fixture.untouchedLink()}/figures/live`,
    {
      cookie,
    },
  );
  await expect.poll(() => stream.events.length).toBeGreaterThan(0);
  await fixture.revoke(id);
  expect(await stream.closed).toBe(true);
  expect(stream.last()).toMatchObject({ reason: 'wrong_token' });
});
