import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { mockServer, userOf } from '../../support/clients/cli';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const call = async (method: string, route: string, body?: unknown, token = ADMIN_TOKEN, on = shrink) =>
  (await on.api(method, `/api/v1/${route}`, { body, token })).body.data;

test('a move with one skipped link is unsafe until that link exists', async () => {
  const { keys, id } = await workspaceOn(shrink);
  const there: Record<string, string> = {
    '/menu': `${E}/menu`,
    '/-wiki': 'http://10.0.0.7/wiki',
    '/scam': '/banned',
  };
  const old = await mockServer(({ url }, response) =>
    response.writeHead(there[url!] ? 301 : 404, there[url!] ? { location: there[url!] } : {}).end(),
  );
  const { run, home } = userOf(shrink.origin, { SHRINK_KEY: keys.editor });
  const input = `code,url,enabled\nmenu,${E}/menu,true\n-wiki,http://10.0.0.7/wiki,true\nscam,${E}/scam,false\n`;
  const compare = async (...flags: string[]) => {
    const { stdout } = await run(['compare', old.origin, '--rate', '1000', '--json', ...flags]);
    return JSON.parse(stdout.trim().split('\n').at(-1)!);
  };
  const missing = (token = keys.viewer) => call('GET', 'import/missing', undefined, token);

  await run(['import', '--dry-run'], { input });
  expect((await missing()).total).toBe(0);
  const { stderr } = await run(['import', '--skipped', 'skipped.csv'], { input });
  expect(stderr).toMatch(/Line 3: .*ALLOW_PRIVATE_TARGETS=true.*\(\/-wiki → http:\/\/10\.0\.0\.7\/wiki\)/);
  const expected = {
    links: [{ code: '-wiki', domain: null, url: 'http://10.0.0.7/wiki', reason: 'private_url' }],
    total: 1,
  };
  expect([await missing(), await missing(ADMIN_TOKEN)]).toEqual([expected, expected]);
  await call('PATCH', 'links/menu', { forward_query: true });
  expect(await compare()).toMatchObject({ safe: false, compared: 3, same: 2, missing: 1 });

  const copy = await shrinkForTest();
  await call(
    'POST',
    'import',
    (await shrink.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text,
    ADMIN_TOKEN,
    copy,
  );
  expect(await call('GET', `import/missing?workspace=${id}`, undefined, ADMIN_TOKEN, copy)).toEqual(expected);

  there['/-wiki'] = `${E}/wiki`;
  await run(['import'], {
    input: readFileSync(join(home, 'skipped.csv'), 'utf8').replace('http://10.0.0.7', E),
  });
  expect([await missing(), await compare()]).toMatchObject([
    { total: 0 },
    { safe: true, compared: 3, same: 3 },
  ]);

  there['/never-imported'] = `${E}/new`;
  writeFileSync(join(home, 'old.csv'), `code,url\nmenu,${E}/menu\nnever-imported,${E}/new\n`);
  expect(await compare('--file', 'old.csv')).toMatchObject({ safe: false, compared: 4, missing: 1 });
});

test('an untrusted workspace’s missing codes are bounded, stay out of the admin’s list, and can be dismissed', async () => {
  const { keys } = await workspaceOn(shrink, { token: null });
  const rows = Array.from({ length: 130 }, (_, index) => `lost-${index},http://localhost/\n`);
  await call('POST', 'import', `code,url\n${rows.join('')}`, keys.editor);
  const { links, total } = await call('GET', 'import/missing', undefined, keys.editor);
  expect([links.length, total, (await call('GET', 'import/missing')).total]).toEqual([100, 130, 0]);
  expect(await call('DELETE', 'import/missing', undefined, keys.editor)).toEqual({ dismissed: 130 });
  expect((await call('GET', 'import/missing', undefined, keys.editor)).total).toBe(0);
});

test('the admin’s import brings reserved names, and their routes keep their own calls', async () => {
  const names = ['p', 'all', 'custom', 'rest', 'preview', 'api', 'MCP', 'metrics'];
  const file = `code,url\n${[...names, 'admin', 'api/x'].map((name) => `${name},${E}/${name}`).join('\n')}`;
  const { keys } = await workspaceOn(shrink);
  expect(await call('POST', 'import?dry_run=true', file, keys.editor)).toMatchObject({ imported: 0 });
  expect(await call('POST', 'import', file)).toMatchObject({
    imported: 8,
    skipped: [{ code: 'admin' }, { code: 'api/x' }],
  });
  for (const name of names) {
    expect((await shrink.visit(`/${name}`)).headers.location).toBe(`${E}/${name}`);
    expect((await shrink.visit(`/${name}+`)).text).toContain(`${E}/${name}`);
  }
  expect(await shrink.flushedClicks('p')).toBe(1);
  expect((await shrink.visit('/api', { headers: { accept: 'application/json' } })).body.server).toBe(
    'online',
  );
  expect((await shrink.api('GET', '/metrics', { token: ADMIN_TOKEN })).status).toBe(200);
  expect((await shrink.visit(`/p/${encodeURIComponent(E)}`)).headers.location).toBeUndefined();
});

test('a domain falls back to the main set, but not for a locked link that it has lost', async () => {
  const visit = async (path: string) => {
    const { status, headers } = await shrink.visit(path, { headers: { host: 'a.example' } });
    return headers.location ?? status;
  };
  await call('POST', 'domains', { origin: 'a.example' });
  for (const customAlias of ['shared', 'locked']) await shrink.shorten({ url: `${E}/main`, customAlias });
  await call('POST', 'shorten', {
    url: `${E}/own`,
    customAlias: 'locked',
    domain: 'a.example',
    locked: true,
  });
  expect(await visit('/shared')).toBe(404);
  expect((await call('PATCH', 'domains/a.example', { fallback_to_main: true })).fallbackToMain).toBe(true);
  expect([await visit('/shared'), await visit('/shared+'), await visit('/locked')]).toEqual([
    `${E}/main`,
    200,
    `${E}/own`,
  ]);
  await call('DELETE', 'links/locked?domain=a.example');
  expect(await visit('/locked')).toBe(404);
  expect((await call('GET', 'doctor')).findings.join()).toMatch(
    /a\.example falls back to the main set.*strangers/,
  );
});
