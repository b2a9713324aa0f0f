// A caller shows two credentials at once, loses one of them halfway, and never gets more than either would give.
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { browserOn } from '../../support/clients/browser';
import { ROLES, workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const MAY = {
  viewer: ['read'],
  creator: ['create'],
  editor: ['read', 'create', 'edit'],
  owner: ['read', 'create', 'edit', 'manage'],
};

/** The right that each call needs where its link is, or in the workspace that it names. */
const NEEDS = {
  statistics: 'read',
  delete: 'edit',
  move: 'manage',
  pageStatistics: 'read',
  pageExport: 'read',
  pageCreate: 'create',
  pageDisable: 'edit',
  pageRename: 'manage',
  pageMove: 'manage',
};
type Call = keyof typeof NEEDS;
type Place = 'a' | 'b';

let shrink: Shrink;
let ids: Record<Place, string>;
beforeAll(async () => {
  shrink = await startShrink();
  ids = { a: (await workspaceOn(shrink)).id, b: (await workspaceOn(shrink)).id };
});
afterAll(() => shrink.stop());

const asAdmin = (method: string, path: string, body?: unknown) =>
  shrink.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });

const place = fc.constantFrom<Place>('a', 'b');
/** Half are an editor's of a, or an owner's of b, or hardly any move between the two would be allowed. */
const key = (likely: Place) =>
  fc.oneof(
    fc.record({ place, role: fc.constantFrom(...ROLES) }),
    fc.record({ place: fc.constant(likely), role: fc.constant(likely === 'a' ? 'editor' : 'owner') }),
  );
const scenario = fc.record({
  first: key('a'),
  /** Without a second key, the caller shows the manage token of a link that has no workspace. */
  second: fc.option(key('b'), { freq: 4 }),
  revoked: fc.constantFrom(0, 1),
  calls: fc.array(fc.record({ call: fc.constantFrom(...(Object.keys(NEEDS) as Call[])), place }), {
    minLength: 10,
    maxLength: 10,
  }),
});

async function issue({ place, role }: { place: Place; role: keyof typeof MAY }) {
  const { id, key } = (await asAdmin('POST', `workspaces/${ids[place]}/keys`, { name: role, role })).body
    .data;
  const revoke = () => asAdmin('DELETE', `workspaces/${ids[place]}/keys/${id}`);
  return { secret: key as string, rights: MAY[role].map((right) => `${right} ${place}`), revoke };
}

async function linkToken() {
  const { code, manageToken } = await shrink.shorten();
  return { secret: manageToken as string, rights: [], revoke: () => asAdmin('DELETE', `links/${code}`) };
}

it('gives what the table says, and a refusal changes nothing', { timeout: 120_000 }, async () => {
  const outcomes = new Set<string>();
  for (const drawn of fc.sample(scenario, { seed: 24, numRuns: 40 })) {
    const held = [
      await issue(drawn.first),
      await (drawn.second ? issue(drawn.second) : linkToken()),
    ] as const;
    const [first, second] = [held[0].secret, held[1].secret];
    const browser = browserOn(shrink);
    await browser.submit('/-/sign-in?/key', { key: first });
    const headers = { authorization: `Bearer ${second}` };

    for (const [index, { call, place }] of drawn.calls.entries()) {
      if (index === 5) {
        await held[drawn.revoked].revoke();
        held[drawn.revoked].rights = [];
      }
      const [id, other] = [ids[place], place === 'a' ? 'b' : 'a'] as const;
      const { code } = (await asAdmin('POST', `shorten?workspace=${id}`, { url: 'example.com' })).body.data;
      const move = { code, manage_token: second };
      const send = {
        statistics: () => shrink.api('GET', `/api/v1/stats/${code}?token=${second}`, { token: first }),
        delete: () => shrink.api('DELETE', `/api/v1/links/${code}?delete_token=${second}`, { token: first }),
        move: () =>
          shrink.api('POST', `/api/v1/workspaces/${ids[other]}/links`, { token: first, body: move }),
        pageStatistics: () => browser.visit(`/-/stats/${code}/figures`, { headers }),
        pageExport: () => browser.visit(`/-/links/export?format=csv&workspace=${id}`, { headers }),
        pageCreate: () => browser.submit('/', { url: 'example.com', workspace: id }, headers),
        pageDisable: () => browser.submit(`/-/manage/${code}?/disable`, { token: second }),
        pageRename: () => browser.submit('/-/workspace?/save', { workspace_id: id, name: code }, headers),
        pageMove: () =>
          browser.visit(`/-/workspace/${ids[other]}/adopt`, {
            method: 'POST',
            headers: { origin: shrink.origin, 'content-type': 'application/json' },
            body: JSON.stringify(move),
          }),
      };

      // A move also takes an editor's right where the link goes, which the first credential must give.
      const mayTake = !/move/i.test(call) || held[0].rights.includes(`edit ${other}`);
      // A key that is revoked must not pass for none when a link is created.
      const showsDeadKey = call === 'pageCreate' && drawn.second !== null && held[1].rights.length === 0;
      const rights = [...held[0].rights, ...held[1].rights];
      const isAllowed = rights.includes(`${NEEDS[call]} ${place}`) && mayTake && !showsDeadKey;

      const state = async () => [
        (await asAdmin('GET', `links/${code}`)).text,
        (await asAdmin('GET', `workspaces/${id}`)).text,
      ];
      const before = await state();
      const { status } = await send[call]();
      const about = `${call} in ${place}, step ${index} of ${JSON.stringify(drawn)}`;
      if (isAllowed) expect(status, about).toBe(200);
      else {
        // A page that a browser may no longer see leads to the sign-in.
        expect([303, 401, 403], about).toContain(status);
        expect(await state(), about).toEqual(before);
      }
      outcomes.add(`${call} ${isAllowed}`);
    }
  }
  const expected = Object.keys(NEEDS).flatMap((call) => [`${call} true`, `${call} false`]);
  expect([...outcomes].sort(), 'each call was both allowed and refused').toEqual(expected.sort());
});
