import { hash } from 'node:crypto';
import { expect, it } from 'vitest';
import { browserOn } from '../../support/clients/browser';
import { workspaceOn } from '../../support/clients/workspaces';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

it('makes keys of 40 characters, and still takes the longer ones of earlier releases', async () => {
  const [first, shrink] = await Promise.all([shrinkForTest(), shrinkForTest()]);
  const { id, keys } = await workspaceOn(first);
  expect(keys.owner).toHaveLength(40);

  const older = `shk_${id}_${'0f'.repeat(24)}`;
  const backup = (await first.api('GET', '/api/v1/export', { token: ADMIN_TOKEN })).text;
  const body = backup.replace(hash('sha256', keys.editor, 'base64url'), hash('sha256', older, 'base64url'));
  await shrink.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN });

  for (const key of [keys.owner, older]) {
    const shorten = (url: string) => shrink.api('POST', '/api/v1/shorten', { body: { url }, token: key });
    expect((await shorten('https://example.com/')).body.data.workspace).toBe(id);
    expect((await shorten(`https://example.com/?key=${key}`)).status).toBe(400);
    const browser = browserOn(shrink);
    await browser.submit('/-/sign-in?/key', { key: `${shrink.origin}/-/sign-in#${key}` });
    expect((await browser.visit('/-/links')).status).toBe(200);
    expect((await shrink.api('GET', '/api/v1/links', { token: key.slice(0, -1) })).status).toBe(401);
  }
});
