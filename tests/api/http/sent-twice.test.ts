import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

let one: Shrink;
let other: Shrink;
beforeAll(async () => {
  one = await startShrink({ TRUST_PROXY: 'loopback', ORIGIN: 'https://s.example' });
  other = await startShrink(one.env);
});
afterAll(() => Promise.all([one.stop(), other.stop()]));

/** Opens a page, and gives a function that sends its form as a browser without scripts does. */
async function openForm(path: string, fields: Record<string, string>) {
  const form_key = /name="form_key" value="([^"]+)"/.exec((await one.visit(path)).text)![1]!;
  return (server = one, changed = {}) =>
    server.visit(path, {
      method: 'POST',
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: new URLSearchParams({ form_key, ...fields, ...changed }).toString(),
    });
}

const tokenIn = ({ text }: { text: string }) => /#([0-9a-f]{48})/.exec(text)?.[1];
const admin = (method: string, path: string) => one.api(method, path, { token: ADMIN_TOKEN });
const linksTo = async (url: string) => (await admin('GET', `/api/v1/links?search=${url}`)).body.data.total;

describe('a form that is sent again', () => {
  it('makes one link, and shows its token each time', async () => {
    const url = 'https://example.com/twice';
    const send = await openForm('/', { url, customAlias: 'twice' });
    const answers = [...(await Promise.all([send(one), send(other), send(one)])), await send(other)];
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    expect([...new Set(answers.map(tokenIn))]).toEqual([expect.stringMatching(/^\w{48}$/)]);
    expect(await linksTo(url)).toBe(1);

    expect(tokenIn(await send(one, { customAlias: 'thrice' }))).not.toBe(tokenIn(answers[0]!));
    expect((await (await openForm('/', { url, customAlias: 'twice' }))()).status).toBe(409);
  });

  it('passes a one-time link again for its sender alone, until the link is stopped', async () => {
    const { code, originalUrl } = await one.shorten({ max_clicks: 1, password: 'sesame' });
    const send = await openForm(`/preview/${code}`, { password: 'sesame' });
    const sendAsAnother = await openForm(`/preview/${code}`, { password: 'sesame' });
    for (const { status, headers } of [...(await Promise.all([send(one), send(other)])), await send()]) {
      expect([status, headers.location]).toEqual([303, originalUrl]);
    }
    expect((await sendAsAnother()).status).toBe(410);
    expect((await send(one, { password: 'a guess' })).status).toBe(410);
    expect(await one.clicks(code)).toBe(1);

    await admin('POST', `/api/v1/bans/${code}`);
    expect((await send()).status).toBe(410);
  });

  it('does not open a destination that came after its click', async () => {
    const { code, manageToken } = await one.shorten({ max_clicks: 1 });
    const send = await openForm(`/preview/${code}`, {});
    expect((await send()).status).toBe(303);
    await one.api('PATCH', `/api/v1/links/${code}`, {
      token: manageToken,
      body: { url: 'example.com/next' },
    });
    expect((await send()).status).toBe(410);
  });

  /** The same for the manage page, which opens with a POST and has a key in each of two forms. */
  async function openManageForm(action: 'save' | 'delete', code: string, fields: Record<string, string>) {
    const post = (server: Shrink, name: string, more: object) =>
      server.visit(`/-/manage/${code}?/${name}`, {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: new URLSearchParams({ ...fields, ...more }).toString(),
      });
    const form = (await post(one, 'open', {})).text.split(`action="?/${action}"`)[1]!.split('</form>')[0]!;
    const valueOf = (name: string) => new RegExp(`name="${name}" value="([^"]+)"`).exec(form)![1];
    return (server = one, changed = {}) =>
      post(server, action, { form_key: valueOf('form_key'), seen: valueOf('seen'), ...changed });
  }

  it('saves once, and shows the same new statistics token', async () => {
    const { code, manageToken: token } = await one.shorten();
    const send = await openManageForm('save', code, { token, private_stats: 'on', password: 'sesame' });
    const answers = [...(await Promise.all([send(one), send(other)])), await send()];
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    const shown = [...new Set(answers.map(({ text }) => />(\w{48})<\/code>/.exec(text)?.[1]))];
    expect(shown).toEqual([expect.any(String)]);
    expect((await one.api('GET', `/api/v1/stats/${code}`, { token: shown[0] })).status).toBe(200);
    expect((await send(one, { token: 'a guess' })).text).not.toContain(shown[0]);
  });

  it('says each time that the link is deleted, and spares a new link with its code', async () => {
    const { code, manageToken: token } = await one.shorten();
    const send = await openManageForm('delete', code, { token });
    for (const { text } of [...(await Promise.all([send(one), send(other)])), await send()]) {
      expect(text).toContain('The link is deleted');
    }
    expect((await send(one, { token: 'a guess' })).status).toBe(404);

    await one.shorten({ customAlias: code });
    await send();
    expect((await admin('GET', `/api/v1/links/${code}`)).status).toBe(200);
  });

  it('tells the admin each time that a delete, a dismissal or a lift is done', async () => {
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    const [doomed, reported] = [await one.shorten(), await one.shorten()];
    await one.api('POST', `/api/v1/reports/${reported.code}`, { body: { reason: 'spam' } });
    await one.api('POST', '/api/v1/blocks', { token: ADMIN_TOKEN, body: { domain: 'lifted.example' } });
    for (const [page, query, action, done] of [
      ['links', `?delete=${doomed.code}`, 'batch', `/${doomed.code} is deleted.`],
      ['reports', '', 'dismiss', `/${reported.code} are dismissed.`],
      ['blocks', '', 'lift', 'lifted.example is lifted.'],
    ]) {
      const { text } = await one.visit(`/-/admin/${page}${query}`, { headers });
      const form = text.split(`?/${action}`)[1]!.split('</form>')[0]!;
      const fields = [...form.matchAll(/name="([^"]+)" value="([^"]+)"/g)].map(([, name, value]) => [
        name!,
        value!,
      ]);
      for (const server of [one, other]) {
        const answer = await server.visit(`/-/admin/${page}?/${action}`, {
          method: 'POST',
          headers: { ...headers, 'content-type': 'application/x-www-form-urlencoded' },
          body: new URLSearchParams(fields).toString(),
        });
        expect([answer.status, answer.text]).toEqual([200, expect.stringContaining(done!)]);
      }
    }
  });

  it('files one report', async () => {
    const { code } = await one.shorten();
    const send = await openForm(`/-/report/${code}`, { reason: 'spam' });
    for (const server of [one, other]) expect((await send(server)).text).toContain('Thank you');
    const { links } = (await admin('GET', '/api/v1/reports')).body.data;
    expect(links.find(({ link }) => link.code === code).reports).toHaveLength(1);
  });
});

describe('Idempotency-Key', () => {
  const post = (server: Shrink, path: string, body: unknown, key: string, headers = {}) =>
    server.api('POST', `/api/v1/${path}`, { body, headers: { 'idempotency-key': key, ...headers } });

  it.each([
    ['shorten', { url: 'https://example.com/key-1' }],
    ['shorten/bulk', { urls: ['https://example.com/key-2', 'not a URL'] }],
    [
      'shorten/utm',
      { url: 'https://example.com/key-3', utm_source: 'a', utm_medium: 'b', utm_campaign: 'c' },
    ],
  ])('makes %s safe to repeat on any process', async (path, body) => {
    const key = randomUUID();
    const [first, second] = await Promise.all([one, other].map((server) => post(server, path, body, key)));
    expect(first!.body.status).toBe('success');
    expect([second!.status, second!.text]).toEqual([first!.status, first!.text]);
    expect(await linksTo(body.url ?? body.urls[0])).toBe(1);
  });

  it('refuses a key that was used for something else, or is too long, and keeps no refusal', async () => {
    const key = randomUUID();
    expect((await post(one, 'shorten', { url: 'no' }, key)).status).toBe(400);
    expect((await post(one, 'shorten', { url: 'example.com/a' }, key)).status).toBe(201);
    expect((await post(one, 'shorten', { url: 'example.com/b' }, key)).body.reason).toBe('key_reused');
    expect((await post(one, 'shorten', { url: 'example.com/a' }, 'k'.repeat(256))).body.field).toBe(
      'Idempotency-Key',
    );
  });

  it('gives no token to a stranger who guesses a short key', async () => {
    const tokenFrom = async (address: string, key: string) =>
      (await post(one, 'shorten', { url: 'example.com' }, key, { 'x-forwarded-for': address })).body.data
        .manageToken;
    const first = await tokenFrom('192.0.2.1', 'order-1');
    expect(await tokenFrom('192.0.2.1', 'order-1')).toBe(first);
    expect(await tokenFrom('192.0.2.2', 'order-1')).not.toBe(first);
    const key = randomUUID();
    expect(await tokenFrom('192.0.2.1', key)).toBe(await tokenFrom('192.0.2.2', key));
  });
});
