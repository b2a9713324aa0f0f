import { expect, it } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';

it('sorts by title and by last click, through all pages', async () => {
  const shrink = await shrinkForTest();
  const team = await workspaceOn(shrink);
  for (const [customAlias, title] of [
    ['a', 'Room 10'],
    ['b', null],
    ['c', 'éclair'],
    ['d', 'room 9'],
  ]) {
    await team.shorten({ customAlias, title });
    await shrink.clock.advance(1000);
  }
  for (const code of ['c', 'a']) {
    await shrink.visit(`/${code}`);
    await shrink.flush();
    await shrink.clock.advance(1000);
  }
  async function codes(query: string) {
    const found = [];
    for (let cursor = ''; cursor !== '&cursor=null';) {
      const { links, nextCursor } = (await team.call('GET', `links?limit=1&${query}${cursor}`)).body.data;
      found.push(...links.map(({ code }: { code: string }) => code));
      cursor = `&cursor=${nextCursor}`;
    }
    return found;
  }
  expect(await codes('sort=title')).toEqual(['c', 'd', 'a', 'b']);
  expect(await codes('sort=title&search=room')).toEqual(['d', 'a']);
  expect(await codes('sort=last_click')).toEqual(['b', 'd', 'c', 'a']);
});
