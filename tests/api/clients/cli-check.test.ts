import { expect, test } from 'vitest';
import { mockServer, userOf } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';

test('shrink check lists what is broken and moved, and fails only for what is broken', async () => {
  const { origin } = await mockServer(({ url }, response) =>
    response.writeHead({ '/old': 301, '/new': 200 }[url!] ?? 404, { location: '/new' }).end(),
  );
  const shrink = await shrinkForTest({
    ALLOW_PRIVATE_TARGETS: 'true',
    CHECK_ALLOW_HOSTS: new URL(origin).host,
  });
  const { keys, shorten } = await workspaceOn(shrink);
  const [old, gone] = [await shorten({ url: `${origin}/old` }), await shorten({ url: `${origin}/gone` })];
  const user = userOf(shrink.origin, { SHRINK_KEY: keys.editor });
  const run = (line: string) => user.run(line.split(' '));

  const all = await run('check --all');
  expect([all.code, ...all.stdout.split('\n').slice(0, 2)]).toEqual([
    1,
    `Broken  ${gone.shortUrl}  The page is not there (404).`,
    `Moved   ${old.shortUrl}  It is now at ${origin}/new`,
  ]);
  expect((await run('list --health broken')).stdout).toBe(`${gone.shortUrl}\t0\tactive\t\t${origin}/gone\n`);
  expect((await run('export --format csv --health moved')).stdout).not.toContain('/gone');
  expect((await run('change --health moved --use-moved')).stdout).toContain(`→ ${origin}/new`);
  expect(await run(`check ${old.code}`)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Working\W+1/),
  });
}, 60_000);
