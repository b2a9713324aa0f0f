import { afterAll, beforeAll, expect, test } from 'vitest';
import { LANGUAGE_TAGS } from '$lib/domain/languages/languages';
import type { Reply } from '../../support/clients/http';
import { failedStart, startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
/** With a default language and rate limits, and without the fast path. */
let french: Shrink;
beforeAll(async () => {
  [shrink, french] = await Promise.all([
    startShrink({ DOMAINS: 'https://b.example' }),
    startShrink({ DEFAULT_LANGUAGE: 'fr-CA', RATE_LIMITS: '0.05' }, { fastPath: false }),
  ]);
  await shrink.shorten({ customAlias: 'Spam' });
});
afterAll(() => Promise.all([shrink.stop(), french.stop()]));

const asking = (language?: string, cookie?: string) => ({ headers: { 'accept-language': language, cookie } });
const languageOf = ({ text }: Reply) => /<html lang="([^"]+)"/.exec(text)?.[1];

function post(
  path: string,
  fields: Record<string, string>,
  headers: object,
  server = shrink,
): Promise<Reply> {
  return server.visit(path, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    body: String(new URLSearchParams(fields)),
  });
}

async function formError(fields: Record<string, string>, language: string, server = shrink) {
  const { text } = await post('/', { url: 'example.com', ...fields }, asking(language).headers, server);
  return /role="alert".*?<span[^>]*>([^<]*)/s.exec(text)?.[1];
}

test.each([
  [undefined, 'en'],
  ['de-AT,de;q=0.9,en;q=0.8', 'de'],
  ['en;q=0.5, FR-ca;q=0.8', 'fr'],
  ['sv,nb;q=0.9,es-419;q=0.2', 'es'],
  ['de;q=0, ja;q=0.1', 'ja'],
  ['pt-PT', 'pt-BR'],
  ['zh-CN,zh;q=0.9', 'zh-Hans'],
  ['ar-EG', 'ar'],
  ['sv, *;q=0.5', 'en'],
  [';;q=,constructor,de;q=x', 'en'],
])('Accept-Language “%s” gets %s, in a page and in a notice', async (header, language) => {
  // The second notice comes from the fast path's memory.
  for (const path of ['/', '/none', '/none']) {
    const reply = await shrink.visit(path, asking(header));
    expect([languageOf(reply), reply.headers['content-language']]).toEqual([language, language]);
    expect(reply.headers.vary).toMatch(/accept-language, cookie/);
  }
});

test('each language has its own words on every translated page, and a page carries no others', async () => {
  for (const path of [
    '/',
    '/Spam+',
    '/-/report/Spam',
    '/-/about',
    '/none',
    '/-/none',
    '/-/notice/unavailable',
  ]) {
    const pages = await Promise.all(LANGUAGE_TAGS.map((tag) => shrink.visit(path, asking(tag))));
    const headings = pages.map(({ text }) => /<h1[^>]*>([^<]+)/.exec(text)?.[1]);
    expect(new Set(headings).size, path).toBe(LANGUAGE_TAGS.length);
  }
  const { text } = await shrink.visit('/', asking('de'));
  expect(text).not.toMatch(/Make a long link|Acorta|Was gespeichert wird|keine Webadresse/);
});

test('DEFAULT_LANGUAGE is for a visitor who asks for none that Shrink has', async () => {
  const replies = await Promise.all(
    [undefined, 'sv', 'en-GB'].map((tag) => french.visit('/none', asking(tag))),
  );
  expect(replies.map(languageOf)).toEqual(['fr', 'fr', 'en']);
  expect((await failedStart({ DEFAULT_LANGUAGE: 'sv' })).output).toMatch(
    /DEFAULT_LANGUAGE must be one of en, de/,
  );
});

test('a redirect and the API know no language', async () => {
  const redirect = await shrink.visit('/Spam', asking('de'));
  expect([redirect.status, redirect.headers.vary]).toEqual([302, undefined]);
  const refusal = await french.api('POST', '/api/v1/shorten', { body: { url: '' }, ...asking('de') });
  expect(refusal.body.message).toMatch(/^Enter a URL/);
});

test('an English page has the visitor’s footer, even one that is kept for everyone', async () => {
  for (const [path, language] of [
    ['/-/saved', 'ar'],
    ['/-/docs', 'ar'],
    ['/-/docs', 'de'],
  ] as const) {
    const { text } = await shrink.visit(path, asking(language));
    expect(text).toContain('<html lang="en" dir="ltr">');
    expect(text).toContain(`<footer lang="${language}"`);
  }
});

test('the switch wins over the browser, and leads only to a page of this site', async () => {
  const choose = (referer?: string) => post('/-/language', { language: 'pt-BR' }, { referer });
  const [cookie] = (await choose()).headers['set-cookie']!;
  expect(cookie).toMatch(/^shrink_language=pt-BR; Max-Age=31536000/);
  expect(languageOf(await shrink.visit('/none', asking('de', `a=1; ${cookie!.split(';')[0]}`)))).toBe(
    'pt-BR',
  );
  expect(languageOf(await shrink.visit('/none', asking('de', 'shrink_language=xx')))).toBe('de');

  const referers = [
    undefined,
    `${shrink.origin}/Spam+?a=1`,
    `${shrink.origin}//example.com`,
    'https://example.com/a',
  ];
  const replies = await Promise.all(referers.map(choose));
  expect(replies.map(({ headers }) => headers.location)).toEqual(['/', '/Spam+?a=1', '/', '/a']);
});

test.each([
  [{ customAlias: 'Spam' }, '„Spam“ ist schon vergeben. Wählen Sie einen anderen Alias.'],
  [{ customAlias: 'a b' }, /^Im Alias ist ein Leerzeichen nicht erlaubt/],
  [{ customAlias: 'a{b}' }, /^Im Alias ist „{“ nicht erlaubt/],
  [{ max_clicks: '0' }, 'Das Klicklimit muss eine ganze Zahl von 1 bis 1.000.000.000 sein.'],
  [{ password: 'a' }, 'Das Passwort muss 4 bis 128 Zeichen lang sein.'],
  [{ url: 'ftp://example.com' }, /^Hier .* http, https, mailto, tel und sms, .* „ftp:“\. Der Betreiber kann/],
  [{ url: 'one\ntwo' }, /^Keine davon ließ sich kürzen\. Zur ersten: Das ist keine Webadresse/],
])('the form refuses %j in German', async (fields, message) => {
  expect(await formError(fields, 'de')).toMatch(message);
});

test('no refusal of the form is left in English', async () => {
  const long = 'w'.repeat(201);
  const urls = [
    '',
    'a@1.2',
    'http://10.0.0.1',
    'http://1:2@3.4',
    'tel:',
    '1.2\n'.repeat(51),
    `${shrink.origin}/1`,
  ];
  const faults: Record<string, string>[] = [
    ...urls.map((url) => ({ url })),
    ...[long, '.1', '+1', '1+', '1//2', 'api', 'SPAM', 'Spam/1'].map((customAlias) => ({ customAlias })),
    { title: long },
    { tags: long },
    { domain: 'example.com' },
    { utm_source: '1' },
    { ttl_seconds: 'custom', expires_at: '2001-01-01T00:00' },
    { ttl_seconds: '3600', starts_at: '2099-01-01T00:00' },
    { starts_at: 'soon' },
  ];
  for (const fields of faults) {
    const error = (await formError(fields, 'ja')) ?? '';
    expect(error, JSON.stringify(fields)).toMatch(/[ぁ-ん]/);
    expect(error).not.toMatch(/[a-z]+ [a-z]+/i);
  }
});

test('a rate limit is explained in the visitor’s language', async () => {
  await formError({}, 'de', french);
  expect(await formError({}, 'de', french)).toMatch(/^Zu viele neue Links: Das Limit liegt bei 1 pro Minute/);
});
