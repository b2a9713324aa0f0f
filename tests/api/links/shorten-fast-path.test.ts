import { expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { ADMIN_TOKEN } from '../../support/server';

const URL_BODY = '{"url":"https://example.com/","customAlias":"menu"}';
const CALLS: [query: string, body: string | Buffer, authorization?: string][] = [
  ['', URL_BODY],
  ['', URL_BODY],
  ['', '{'],
  ['', ''],
  ['', Buffer.from([0x22, 0xff, 0x22])],
  ['?domain=nowhere.example', URL_BODY],
  ['?workspace=none', URL_BODY, `Bearer ${ADMIN_TOKEN}`],
  ['', URL_BODY, `Bearer shk_${'a'.repeat(48)}`],
  ['', URL_BODY],
  ['', URL_BODY],
];

it('answers a new link, and each refusal, alike with and without SvelteKit', async () => {
  const [lane, route] = await Promise.all(
    [true, false].map(async (fastPath) => {
      const shrink = await shrinkForTest({ RATE_LIMITS: '0.25', ORIGIN: 'https://s.example' }, { fastPath });
      const answers = [];
      for (const [query, body, authorization] of CALLS) {
        const { status, headers, text } = await shrink.visit(`/api/v1/shorten${query}`, {
          method: 'POST',
          body,
          headers: { authorization },
        });
        const steady = {
          ...headers,
          date: '',
          'retry-after': 'retry-after' in headers,
          'content-length': '',
        };
        answers.push({
          status,
          headers: steady,
          text: text.replace(/[\da-f]{48}|\d{4}-[^"]+Z|in \d+ s/g, ''),
        });
      }
      return answers;
    }),
  );
  expect(new Set(lane!.map(({ status }) => status))).toEqual(new Set([201, 400, 401, 404, 409, 429]));
  expect(lane).toEqual(route);
});
