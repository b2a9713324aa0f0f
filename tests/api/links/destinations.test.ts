import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startDestination } from '../../support/destination';
import { shrinkForTest } from '../../support/for-test';
import { startShrink, type Shrink } from '../../support/server';

let shrink: Shrink;
beforeAll(async () => {
  shrink = await startShrink();
});
afterAll(() => shrink.stop());

const E = 'https://example.com';
const submit = (url: string) => shrink.api('POST', '/api/v1/shorten', { body: { url } });
const locationOf = async (code: string) => (await shrink.visit(`/${code}`)).headers.location;

describe('a pasted destination', () => {
  it.each([
    `${E}/?r=a%3Db`,
    `${E}/c%2B%2B.png`,
    `${E}/?a+b`,
    `${E}/?t=a%0Ab`,
    `${E}/?u=https%3A%2F%2Fexample.org%2F%3Fa%3D1%26b%3D2`,
    `${E}/?flag#top`,
    `${E}/?a[]=1`,
    `${E}/#!/map`,
    `${E}/100%`,
    'https://example.newtopleveldomain/',
    'https://nobody-answers.invalid/',
  ])('comes back unchanged: %s', async (url) => {
    expect(await locationOf((await shrink.shorten({ url })).code)).toBe(url);
  });

  it.each([5000, 8192])('comes back whole at %i characters', async (length) => {
    const url = `${E}/`.padEnd(length, 'a');
    expect(await locationOf((await shrink.shorten({ url })).code)).toBe(url);
  });

  it.each([
    [`${E}/路/🙂`, `${E}/%E8%B7%AF/%F0%9F%99%82`],
    ['https://bücher.example/', 'https://xn--bcher-kva.example/'],
    ['example.com/a', `${E}/a`],
    ['www.example.com', 'https://www.example.com/'],
    ['example.com:8080/x', `${E}:8080/x`],
    [`  ${E}/a `, `${E}/a`],
    [`\r\n${E}/a\n`, `${E}/a`],
    [`\u00a0${E}/a\u00a0`, `${E}/a`],
    [`\u200b${E}/a\u200b\ufeff`, `${E}/a`],
    [`"${E}/a"`, `${E}/a`],
    [`“${E}/a”`, `${E}/a`],
    [` <${E}/a> `, `${E}/a`],
    ['HTTPS://Example.COM/Path', `${E}/Path`],
  ])('%j leads to %s', async (url, location) => {
    const link = await shrink.shorten({ url });
    expect(link.originalUrl).toBe(location);
    expect(await locationOf(link.code)).toBe(location);
  });

  it.each([
    ['', /Enter a URL/],
    ['hello', /needs a domain/],
    ['hello world', /needs a domain/],
    ['javascript:alert(1)', /http, https, mailto, tel and sms/],
    ['market://details?id=org.example.app', /EXTRA_SCHEMES/],
    ['name@example.com', /e-mail address/],
    [`${E}/a\nb`, /line break/],
    [`${E}/a ${E}/b`, /one URL/],
    ['https://name:secret@example.com/', /user name or password/],
    ['https://', /domain/],
    ['http://192.168.1.1/', /private/],
  ])('%j is refused with the cause', async (url, cause) => {
    const { status, body } = await submit(url);
    expect(status).toBe(400);
    expect(body).toMatchObject({ field: 'url', message: expect.stringMatching(cause) });
  });

  it('is refused when it is a short link of this server', async () => {
    const { shortUrl } = await shrink.shorten();
    expect((await submit(shortUrl)).body.reason).toBe('own_url');
  });

  it('gets no request from Shrink', async ({ onTestFinished }) => {
    const destination = await startDestination();
    onTestFinished(destination.stop);
    const intranet = await shrinkForTest({ ALLOW_PRIVATE_TARGETS: 'true' });
    const { shortUrl } = await intranet.shorten({ url: `${destination.origin}/page` });
    await fetch(shortUrl);
    expect(destination.requests).toEqual(['/page']);
  });
});

it('any accepted URL comes back in Location as the URL standard serialises it', async () => {
  const awkward = fc.constantFrom(...'%?#&=+/\\.:@[]{}|^`"\'<> é路🙂', '%2F', '%0A', '%25', '/../');
  const tail = fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'grapheme', maxLength: 2 })) });
  const urls = fc.oneof(
    fc.webUrl({ withQueryParameters: true, withFragments: true, authoritySettings: { withPort: true } }),
    // The last letter keeps the tail from being taken for padding around the address.
    tail.map((text) => `${E}/${text}z`),
  );
  const property = fc.asyncProperty(urls, async (url) => {
    const { status, body } = await submit(url);
    fc.pre(status !== 400);
    expect(await locationOf(body.data.code)).toBe(new URL(url).href);
  });
  await fc.assert(property, { seed: 2, numRuns: 200, maxSkipsPerRun: 1 });
});
