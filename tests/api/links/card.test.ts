import { afterAll, beforeAll, expect, test } from 'vitest';
import { workspaceOn } from '../../support/clients/workspaces';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/hidden-page';
const card = { title: 'A "menu" <b>', description: 'Fish & chips', image_url: 'example.com/a.png' };
const ROBOT = 'facebookexternalhit/1.1 (+http://www.facebook.com/externalhit_uatext.php)';
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink()));
afterAll(() => shrink.stop());

const visit = (code: string, agent: string) => shrink.visit(`/${code}`, { headers: { 'user-agent': agent } });

test('only preview robots get the card, as text, and the preview page shows it', async () => {
  const { code } = await (await workspaceOn(shrink)).shorten({ url, card });
  for (const agent of [
    ROBOT,
    'WhatsApp/2.23.20.0',
    'TelegramBot (like TwitterBot)',
    'Slackbot-LinkExpanding 1.0',
  ]) {
    const { status, text } = await visit(code, agent);
    expect(status, agent).toBe(200);
    expect(text).toContain('<meta property="og:title" content="A &#34;menu&#34; &#60;b&#62;">');
    expect(text).toContain('<meta property="og:image" content="https://example.com/a.png">');
  }
  for (const agent of ['Googlebot/2.1', 'curl/8.0', '[FBAN/FB4A;FBAV/560.0.0.1.2;]'])
    expect((await visit(code, agent)).headers.location, agent).toBe(url);
  const preview = (await shrink.visit(`/${code}+`)).text;
  expect([preview.includes('Fish &amp; chips'), /<img[^>]*a\.png/.test(preview)]).toEqual([true, false]);
});

test('a card holds no protected destination, and ends with its link', async () => {
  const team = await workspaceOn(shrink);
  const { code } = await team.shorten({ url, card, max_clicks: 1 });
  expect((await visit(code, ROBOT)).text).toMatch(/^(?![^]*hidden-page)[^]*og:title/);
  await team.call('PATCH', `links/${code}`, { enabled: false });
  expect((await visit(code, ROBOT)).status).toBe(410);
});

test('a stranger can neither set a card nor put another destination behind one', async () => {
  const strangers = await workspaceOn(shrink, { token: null });
  expect((await strangers.call('POST', 'shorten', { url, card })).status).toBe(403);
  expect((await shrink.api('POST', '/api/v1/shorten', { body: { url, card } })).status).toBe(403);
  const { code, manageToken } = await shrink.shorten();
  const edit = async (token: string, body: object) =>
    (await shrink.api('PATCH', `/api/v1/links/${code}`, { token, body })).body.data.card;
  expect(await edit(ADMIN_TOKEN, { card })).toMatchObject({ description: 'Fish & chips' });
  expect(await edit(manageToken, { url })).toBeNull();
});
