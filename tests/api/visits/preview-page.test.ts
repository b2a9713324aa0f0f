import { afterAll, beforeAll, expect, test } from 'vitest';
import { NOTICES } from '$lib/domain/visits/notices';
import type { Reply } from '../../support/clients/http';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

function proceed(code: string, fields: Record<string, string> = {}): Promise<Reply> {
  return shrink.visit(`/preview/${code}`, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: String(new URLSearchParams(fields)),
  });
}

test('an inactive link’s page and form give its notice and status, and no destination', async () => {
  const url = 'https://example.com/hidden';
  await shrink.shorten({ url, customAlias: 'not_found', starts_at: '2099-01-01T00:00:00Z' });
  await shrink.shorten({ url, customAlias: 'expired', ttl_seconds: 60 });
  await shrink.shorten({ url, customAlias: 'used_up', max_clicks: 1 });
  await proceed('used_up');
  const { manageToken: token } = await shrink.shorten({ url, customAlias: 'disabled' });
  await shrink.api('PATCH', '/api/v1/links/disabled', { token, body: { enabled: false } });
  await shrink.clock.advance(61_000);

  for (const kind of ['not_found', 'expired', 'used_up', 'disabled'] as const) {
    for (const reply of [await shrink.visit(`/preview/${kind}`), await proceed(kind)]) {
      expect(reply.status, kind).toBe(NOTICES[kind].status);
      expect(reply.text).toContain(NOTICES[kind].title);
      expect(reply.text).not.toContain(url);
    }
  }
});

test('only the preview may send a form to another site', async () => {
  const { code } = await shrink.shorten();
  const policy = async (path: string) => (await shrink.visit(path)).headers['content-security-policy'];
  expect(await policy('/')).toContain("form-action 'self'");
  expect(await policy(`/preview/${code}`)).not.toContain('form-action');
  expect(await policy(`/preview/${code}`)).toContain("frame-ancestors 'none'");
});

test('an odd query in the form is encoded, and an endless one uses no click', async () => {
  const { code } = await shrink.shorten({
    url: 'https://example.com/#top',
    forward_query: true,
    max_clicks: 1,
  });
  expect((await proceed(code, { query: 'a'.repeat(20_000) })).status).toBe(400);
  const reply = await proceed(code, { query: 'a=路 #\r\nb', referrer: 'not a URL' });
  expect([reply.status, reply.headers.location]).toEqual([
    303,
    'https://example.com/?a=%E8%B7%AF%20%23b#top',
  ]);
});

test('Proceed leads only to the destination that was shown', async () => {
  const shown = 'https://example.com/bait';
  const { code, manageToken: token } = await shrink.shorten({ url: shown });
  expect((await shrink.visit(`/preview/${code}`)).text).toContain(`name="shown" value="${shown}"`);
  expect((await proceed(code, { shown })).headers.location).toBe(shown);

  const url = 'https://example.com/switch';
  await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { url } });
  const again = await proceed(code, { shown });
  expect([again.status, again.text]).toEqual([409, expect.stringContaining(url)]);

  await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body: { max_clicks: 5 } });
  expect((await proceed(code, { shown: url })).status).toBe(409);
});
