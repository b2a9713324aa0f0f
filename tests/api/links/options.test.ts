// Generated from the table of options, so that a new row is covered without a new test.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { optionsWith, type OptionWith } from '$lib/domain/links/option-columns';
import type { InputType } from '$lib/domain/links/option-row';
import { userOf } from '../../support/clients/cli';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const url = 'https://example.com/page';
const RULES = [{ when: { country: ['DE'] }, url: 'https://example.com/de' }];
const TIME = '2040-06-10T12:00:00.000Z';

/** For each type: a request's value, the same as it is typed, and what the answer then shows, if that differs. */
const SAMPLES: Record<InputType, { sent: unknown; typed: string; shown?: unknown }> = {
  time: { sent: TIME, typed: '2040-06-10T12:00' },
  count: { sent: 7, typed: '7' },
  password: { sent: 'open sesame', typed: 'open sesame', shown: true },
  text: { sent: 'Lunch menu', typed: 'Lunch menu' },
  url: { sent: 'https://example.com/over', typed: 'example.com/over' },
  tags: { sent: ['food', 'print'], typed: 'food, print' },
  rules: { sent: RULES, typed: JSON.stringify(RULES) },
  card: {
    sent: { title: 'Menu' },
    typed: '{"title":"Menu"}',
    shown: { title: 'Menu', description: null, imageUrl: null },
  },
  host: { sent: 'go.example', typed: 'go.example' },
  status: { sent: 307, typed: '307' },
  switch: { sent: true, typed: 'on' },
};

function sampleOf(option: OptionWith<'input'>) {
  const sample = option.default === true ? { sent: false, typed: '' } : SAMPLES[option.input];
  return { shown: sample.sent, ...sample };
}

let shrink: Shrink;
let restored: Shrink;
beforeAll(async () => {
  const settings = { DOMAINS: 'https://go.example' };
  [shrink, restored] = await Promise.all([startShrink(settings), startShrink(settings)]);
});
afterAll(() => Promise.all([shrink.stop(), restored.stop()]));

const admin = (server: Shrink, method: string, path: string, body?: unknown) =>
  server.api(method, `/api/v1/${path}`, { body, token: ADMIN_TOKEN });

describe.each(
  optionsWith('api').map((option) => [option.api, option as OptionWith<'api' | 'input'>] as const),
)('%s', (api, option) => {
  const { sent, typed, shown } = sampleOf(option);
  const read = async (server: Shrink, code: string) =>
    JSON.parse((await admin(server, 'GET', `links/${code}`)).text).data[option.viewName ?? option.name];

  it('is set by an edit, survives a backup and a restore, and is reset by null', async () => {
    const { code } = await shrink.shorten({ url });
    const unset = await read(shrink, code);
    expect(unset).not.toEqual(shown);

    await admin(shrink, 'PATCH', `links/${code}`, { [api]: sent });
    expect(await read(shrink, code)).toEqual(shown);

    await admin(restored, 'POST', 'import', (await admin(shrink, 'GET', 'export')).text);
    expect(await read(restored, code)).toEqual(shown);

    await admin(restored, 'PATCH', `links/${code}`, { [api]: null });
    expect(await read(restored, code)).toEqual(api === 'locked' ? true : unset);
  });

  if (!option.editOnly)
    it('is set when the link is created', async () => {
      const { code } = (await admin(shrink, 'POST', 'shorten', { url, [api]: sent })).body.data;
      expect(await read(shrink, code)).toEqual(shown);
    });

  if (option.form !== false)
    it('has a control in the home form, which sets it', async () => {
      expect((await shrink.visit('/')).text).toContain(`name="${api}"`);
      const customAlias = `form-${option.name}`;
      const lifetime = api === 'expires_at' ? 'custom' : '';
      await shrink.visit('/', {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded', origin: shrink.origin },
        body: new URLSearchParams({ url, customAlias, ttl_seconds: lifetime, [api]: typed }).toString(),
      });
      expect(await read(shrink, customAlias)).toEqual(shown);
    });

  it('is set by its flag', async () => {
    const { code, manageToken } = await shrink.shorten({ url });
    const [flag = '', argument] = option.flags![0]!.flag.split(' ');
    const user = userOf(shrink.origin, { TZ: 'UTC' });
    await user.run([
      'edit',
      code,
      `--token=${api === 'card' ? ADMIN_TOKEN : manageToken}`,
      argument ? `${flag}=${typed}` : flag,
    ]);
    expect(await read(shrink, code)).toEqual(shown);
  });
});
