// Every call of YOURLS, Shlink and Kutt, by everyone. They have their own specifications, and no entry in the OpenAPI document.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { send } from '../../support/clients/http';
import { ROLES } from '../../support/clients/workspaces';
import { ADMIN_TOKEN } from '../../support/server';
import {
  CREATORS,
  DOMAIN,
  EDITORS,
  expectNoSecret,
  READERS,
  split,
  startFixture,
  type Fixture,
} from './fixture';

const url = 'https://example.com/';
const YOURLS = 'GET /yourls-api.php?signature=KEY&action=';

interface Call {
  roles: readonly string[];
  body?: object;
  /** It is about the key's own workspace, so another workspace's owner is served too, with their own. */
  ofOwn?: true;
}

const CALLS: Record<string, Call> = {
  [`${YOURLS}shorturl&url=${url}`]: { roles: CREATORS, ofOwn: true },
  [`${YOURLS}expand&shorturl=CODE`]: { roles: READERS },
  [`${YOURLS}url-stats&shorturl=CODE`]: { roles: READERS },
  [`${YOURLS}stats&limit=50`]: { roles: READERS, ofOwn: true },
  [`${YOURLS}db-stats`]: { roles: READERS, ofOwn: true },
  [`${YOURLS}version`]: { roles: ROLES, ofOwn: true },
  'POST /rest/v3/short-urls': { roles: CREATORS, body: { longUrl: url, findIfExists: true }, ofOwn: true },
  [`GET /rest/v3/short-urls/shorten?apiKey=KEY&longUrl=${url}`]: { roles: CREATORS, ofOwn: true },
  'GET /rest/v3/short-urls': { roles: READERS, ofOwn: true },
  'GET /rest/v3/short-urls/CODE': { roles: READERS },
  'PATCH /rest/v3/short-urls/CODE': { roles: EDITORS, body: { title: 'New' } },
  'DELETE /rest/v3/short-urls/CODE': { roles: EDITORS },
  'GET /rest/v3/short-urls/CODE/redirect-rules': { roles: READERS },
  'POST /rest/v3/short-urls/CODE/redirect-rules': {
    roles: EDITORS,
    body: { redirectRules: [{ longUrl: url, conditions: [{ type: 'device', matchValue: 'ios' }] }] },
  },
  'GET /rest/v3/tags': { roles: READERS, ofOwn: true },
  'GET /rest/v3/tags/stats': { roles: READERS, ofOwn: true },
  'PUT /rest/v3/tags': { roles: EDITORS, body: { oldName: 'print', newName: 'CODE' }, ofOwn: true },
  'DELETE /rest/v3/tags?tags[]=poster': { roles: EDITORS, ofOwn: true },
  'GET /rest/v3/domains': { roles: ROLES, ofOwn: true },
  'PATCH /rest/v3/domains/redirects': { roles: [], body: { domain: DOMAIN, baseUrlRedirect: url } },
  'GET /rest/v3/visits': { roles: READERS, ofOwn: true },
  'POST /api/v2/links': { roles: CREATORS, body: { target: url, reuse: true }, ofOwn: true },
  'GET /api/v2/links?workspace=TEAM': { roles: READERS },
  'GET /api/v2/links': { roles: READERS, ofOwn: true },
  'PATCH /api/v2/links/UUID': { roles: EDITORS, body: { description: 'New' } },
  'DELETE /api/v2/links/UUID': { roles: EDITORS },
  'GET /api/v2/links/UUID/stats': { roles: READERS },
  'GET /api/v2/users': { roles: ROLES, ofOwn: true },
};

let fixture: Fixture;
beforeAll(async () => {
  fixture = await startFixture();
  await fixture.asAdmin('POST', '/api/v1/domains', { origin: DOMAIN });
});
afterAll(() => fixture.stop());

/** The call, aimed at a link of the workspace. */
async function aim(call: string, { body }: Call) {
  const { origin } = fixture.shrink;
  const code = await fixture.untouchedLink();
  const newest = await send(origin, `/api/links?limit=1&search=${code}`, {
    headers: { 'x-api-key': ADMIN_TOKEN },
  });
  const values: Record<string, string> = { CODE: code, UUID: newest.body.data[0].id, TEAM: fixture.team.id };
  return (key = '') => {
    const fill = (text: string) => text.replace(/\b(CODE|UUID|TEAM|KEY)\b/g, (name) => values[name] ?? key);
    const [method, path = ''] = fill(call).split(' ');
    const headers = call.includes('KEY') ? {} : { 'x-api-key': key || undefined };
    return send(origin, path, { method, headers, body: body && fill(JSON.stringify(body)) });
  };
}

describe.each(Object.entries(CALLS))('%s', (name, call) => {
  const { allowed, others } = split(call.roles);

  test('refuses all others, shows them nothing, and changes nothing', async () => {
    const callWith = await aim(name, call);
    const before = await fixture.stored();
    for (const who of others.filter((each) => each !== 'stranger' || !call.ofOwn)) {
      const reply = await callWith(fixture.tokens[who]);
      const isUnknown = ['nobody', 'revoked'].includes(who) && !name.startsWith(YOURLS);
      expect(reply.status, `${who}: ${reply.text}`).toBe(isUnknown ? 401 : 403);
      expectNoSecret(reply, who);
    }
    expect(await fixture.stored()).toEqual(before);
    const ofTeam = await fixture.storedOfTeam();
    expectNoSecret(await callWith(fixture.tokens.stranger), 'stranger');
    expect(await fixture.storedOfTeam()).toEqual(ofTeam);
  });

  test(`serves ${allowed.join(', ')}`, async () => {
    const changes = !name.startsWith('GET');
    let callWith = await aim(name, call);
    for (const who of allowed) {
      const reply = await callWith(fixture.tokens[who]);
      expect(reply.status, `${who}: ${reply.text}`).toBeLessThan(300);
      if (who === 'creator') expectNoSecret(reply, who);
      if (changes) callWith = await aim(name, call);
    }
  });
});
