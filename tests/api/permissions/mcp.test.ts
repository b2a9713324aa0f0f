// Each tool, as each caller. A new tool fails here until the table says whom it serves.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { TOOL_LIST } from '$lib/server/http/mcp/tools';
import { overHttp } from '../../support/clients/mcp';
import {
  CREATORS,
  EDITORS,
  expectNoSecret,
  READERS,
  REPORTERS,
  split,
  startFixture,
  type Fixture,
  type Who,
} from './fixture';

interface Rule {
  roles: string[];
  input(code: string, workspace: string): Record<string, unknown> | Promise<Record<string, unknown>>;
  /** Who is answered without a role here: with what is public, or about what is their own. */
  answered?: Who[];
}

const TOOLS: Record<string, Rule> = {
  shorten_url: {
    roles: CREATORS,
    input: () => ({ url: 'https://example.com/' }),
    answered: ['stranger', 'nobody'],
  },
  expand_url: { roles: [], input: (code) => ({ code }) },
  peek_url: { roles: READERS, input: (code) => ({ code }), answered: ['creator', 'stranger', 'nobody'] },
  url_stats: { roles: READERS, input: (code) => ({ code }) },
  period_stats: { roles: REPORTERS, input: (_, workspace) => ({ workspace, tag: 'print' }) },
  list_links: { roles: READERS, input: (_, workspace) => ({ workspace }) },
  search_links: { roles: READERS, input: (search, workspace) => ({ search, workspace }) },
  change_links: {
    roles: EDITORS,
    input: (code, workspace) => ({ links: [{ code }], set: { title: 'New' }, workspace }),
  },
  undo_change: {
    roles: EDITORS,
    async input(code, workspace) {
      const change = { links: [{ code }], set: { title: fixture.newName() } };
      const { body } = await fixture.asAdmin('POST', `/api/v1/changes?workspace=${workspace}`, change);
      return { id: body.data.id, workspace };
    },
  },
};

let fixture: Fixture;
beforeAll(async () => {
  fixture = await startFixture();
});
afterAll(() => fixture.stop());

const WAYS = TOOL_LIST.flatMap(({ name, inputSchema }) =>
  ['the header', ...(inputSchema.properties?.token ? ['its argument'] : [])].map(
    (way) => [name, way] as const,
  ),
);

test.each(WAYS)('%s, with the key in %s, serves its roles alone', async (name, way) => {
  const rule = TOOLS[name];
  if (!rule) throw new Error(`Say in TOOLS whom ${name} serves.`);
  const input = await rule.input(await fixture.untouchedLink(), fixture.team.id);
  async function callAs(who: Who) {
    const token = fixture.tokens[who];
    const { call } = await overHttp(fixture.shrink.origin, way === 'the header' ? token : undefined);
    return call(name, way === 'the header' ? input : { ...input, token });
  }

  const { allowed, others } = split(rule.roles);
  const [before, ofTeam] = [await fixture.stored(), await fixture.storedOfTeam()];
  for (const who of others.filter((each) => !rule.answered?.includes(each))) {
    const answer = await callAs(who);
    expect(answer.reason, who).toMatch(/^(forbidden|token_required|wrong_token|password_required)$/);
    expectNoSecret({ headers: {}, text: JSON.stringify(answer) }, who);
  }
  expect(await fixture.stored()).toEqual(before);
  for (const who of rule.answered ?? [])
    expectNoSecret({ headers: {}, text: JSON.stringify(await callAs(who)) }, who);
  expect(await fixture.storedOfTeam()).toEqual(ofTeam);
  // No role stands in for a link's password.
  for (const who of rule.roles.length > 0 ? allowed : [])
    expect(await callAs(who), who).not.toHaveProperty('reason');
});
