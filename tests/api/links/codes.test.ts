import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { shrinkForTest } from '../../support/for-test';
import { connectRedis } from '../../support/redis/redis';
import { ADMIN_TOKEN, startShrink, type Shrink } from '../../support/server';

const E = 'https://example.com';
let shrink: Shrink;
beforeAll(async () => void (shrink = await startShrink({ ORIGIN: 'https://s.example' })));
afterAll(() => shrink.stop());

const ask = (customAlias: string, token?: string, on = shrink) =>
  on.api('POST', '/api/v1/shorten', { body: { url: `${E}/asked`, customAlias }, token });
const leadsTo = async (path: string) => {
  const { status, headers } = await shrink.visit(path);
  return headers.location ?? status;
};
const remove = (link: { code: string; manageToken: string }, on = shrink) =>
  on.api('DELETE', `/api/v1/links/${encodeURIComponent(link.code)}`, { token: link.manageToken });

it.each(['course/week1', '🎸', '@team', 'a~b', 'c+c/ü', 'می\u200cخواهم'])(
  '%s works through every route',
  async (customAlias) => {
    const url = `${E}/works`;
    const link = await shrink.shorten({ url, customAlias });
    const [path, segment] = [new URL(link.shortUrl).pathname, encodeURIComponent(customAlias)];
    expect(decodeURIComponent(path)).toBe(`/${customAlias}`);
    expect([await leadsTo(path), await leadsTo(`${path}/`), await leadsTo(`/${segment}`)]).toEqual([
      url,
      url,
      url,
    ]);
    for (const page of [`${path}+`, new URL(link.previewUrl).pathname, `/-/stats/${segment}`]) {
      expect((await shrink.visit(page)).text, page).toContain('/works');
    }
    for (const route of [
      `peek/${segment}`,
      `expand/${segment}`,
      `stats/${segment}`,
      `qr/${segment}.svg`,
      `links/${segment}`,
    ]) {
      expect((await shrink.api('GET', `/api/v1/${route}`, { token: link.manageToken })).status, route).toBe(
        200,
      );
    }
    expect(
      (await shrink.api('POST', `/api/v1/reports/${segment}`, { body: { reason: 'spam' } })).status,
    ).toBe(202);
    expect(await shrink.flushedClicks(segment)).toBe(4);
    expect((await remove(link)).status).toBe(200);
    expect(await leadsTo(path)).toBe(404);
  },
);

it('drops a leading slash or the origin from an alias', async () => {
  const typed = ['/one', 'https://s.example/two/b', 's.example/thr%C3%A9e'];
  const codes = await Promise.all(typed.map(async (alias) => (await ask(alias)).body.data.code));
  expect(codes).toEqual(['one', 'two/b', 'thrée']);
});

it('finds an emoji with and without its variation selector', async () => {
  await shrink.shorten({ url: `${E}/heart`, customAlias: '❤\ufe0f' });
  await shrink.shorten({ url: `${E}/sun`, customAlias: '☀' });
  expect([await leadsTo('/❤'), await leadsTo('/☀\ufe0f')]).toEqual([`${E}/heart`, `${E}/sun`]);
  expect((await ask('❤')).status).toBe(409);
});

it('forgives an ampersand for a question mark, and a doubled slash', async () => {
  await shrink.shorten({ url: `${E}/`, customAlias: 'menu', forward_query: true });
  expect(await leadsTo('/menu&utm_source=x?a=1')).toBe(`${E}/?utm_source=x&a=1`);
  expect(await leadsTo('//menu')).toBe(`${E}/`);
});

describe('letter case', () => {
  it('does not matter in a chosen alias, whose other spellings are taken until it is gone', async () => {
    const link = await shrink.shorten({ url: `${E}/sale`, customAlias: 'SummerSale' });
    expect([await leadsTo('/summersale'), await leadsTo('/SUMMERSALE.')]).toEqual([`${E}/sale`, `${E}/sale`]);
    expect((await ask('summersale')).body).toMatchObject({ reason: 'alias_taken', field: 'customAlias' });
    await remove(link);
    expect(await leadsTo('/summersale')).toBe(404);
    expect((await ask('SUMMERsale')).status).toBe(201);
  });

  it('matters in a generated code', async () => {
    let code = '';
    while (code === code.toLowerCase()) ({ code } = await shrink.shorten());
    expect(await leadsTo(`/${code.toLowerCase()}`)).toBe(404);
  });

  it('gives one of many spellings that are asked for at once', async () => {
    const replies = await Promise.all(
      ['Race', 'rAce', 'raCe', 'racE', 'race', 'RACE'].map((alias) => ask(alias)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409, 409, 409]);
  });

  it('may tell two of the admin’s links apart', async () => {
    await shrink.shorten({ url: `${E}/first`, customAlias: 'Both' });
    const second = await ask('BOTH', ADMIN_TOKEN);
    expect([await leadsTo('/Both'), await leadsTo('/BOTH')]).toEqual([`${E}/first`, `${E}/asked`]);
    await remove(second.body.data);
    expect(await leadsTo('/both')).toBe(`${E}/first`);
  });

  it('keeps every spelling of a locked alias that is gone', async () => {
    await remove(await shrink.shorten({ customAlias: 'Poster', locked: true }));
    expect((await ask('poster')).status).toBe(409);
  });
});

describe('a look-alike', () => {
  it.each([
    ['paypal', 'pаypal'],
    ['bаnk', 'bank'],
    ['mail', 'maiI'],
    ['shop', 'ЅНОР'],
    ['home', 'ｈome'],
  ])('of %s is refused as %s, but to the admin', async (first, second) => {
    await shrink.shorten({ customAlias: first });
    expect((await ask(second)).body.reason).toBe('alias_taken');
    expect((await ask(second, ADMIN_TOKEN)).status).toBe(201);
  });

  it('of a reserved name is refused, and a word in another script is none', async () => {
    const statuses = await Promise.all(
      ['аdmin', 'аpi/x', 'меню', 'καλημέρα'].map(async (alias) => (await ask(alias)).status),
    );
    expect(statuses).toEqual([409, 409, 201, 201]);
  });

  it('is free again with the link that it looked like', async () => {
    await remove(await shrink.shorten({ customAlias: 'gоne' }));
    expect((await ask('gone')).status).toBe(201);
  });
});

describe('a place under a link', () => {
  it('is its owner’s', async () => {
    const cafe = await shrink.shorten({ customAlias: 'cafe' });
    const other = await shrink.shorten();
    for (const [alias, token] of [
      ['cafe/drinks'],
      ['CAFE/a/b'],
      ['cаfe/drinks'],
      ['cafe/drinks', other.manageToken],
    ]) {
      expect((await ask(alias, token)).body, alias).toMatchObject({
        reason: 'forbidden',
        field: 'customAlias',
      });
    }
    expect((await ask('cafe/drinks', cafe.manageToken)).status).toBe(201);
    expect((await ask('cafe/food', ADMIN_TOKEN)).status).toBe(201);
  });

  it('is nobody’s if a lock has frozen where that path leads', async () => {
    const link = await shrink.shorten({ customAlias: 'frozen', forward_path: true, locked: true });
    expect((await ask('frozen/x', link.manageToken)).body.reason).toBe('locked');
    await remove(link);
    expect((await ask('frozen/x')).status).toBe(403);
  });
});

describe('a code that was used before', () => {
  const endedAt = async (code: string) =>
    (await shrink.api('GET', `/api/v1/peek/${code}`)).body.data.earlierLinkEndedAt;

  it('says so, if the earlier link had a visitor', async () => {
    const [visited, unvisited] = [
      await shrink.shorten({ customAlias: 'Used' }),
      await shrink.shorten({ customAlias: 'unused' }),
    ];
    await shrink.visit('/Used');
    const before = Date.now();
    await Promise.all([remove(visited), remove(unvisited)]);
    await Promise.all([ask('used'), ask('unused')]);
    expect(Date.parse(await endedAt('used'))).toBeGreaterThanOrEqual(before);
    expect(await endedAt('unused')).toBeNull();
  });

  it('is kept back under REUSE_CODES=false, also when Redis has only just let its link expire', async () => {
    const strict = await shrinkForTest({ REUSE_CODES: 'false' });
    const deleted = await strict.shorten({ customAlias: 'deleted' });
    const { expiresAt } = await strict.shorten({ customAlias: 'expired', ttl_seconds: 60 });
    await Promise.all([strict.visit('/deleted'), strict.visit('/expired')]);
    await remove(deleted, strict);
    const redis = await connectRedis();
    await redis.del(`${strict.prefix}:l:{expired}`);
    redis.destroy();
    await strict.clock.advance(31 * 86_400_000);

    for (const alias of ['Deleted', 'expired'])
      expect((await ask(alias, undefined, strict)).body.message).toContain('used before');
    expect((await ask('expired', ADMIN_TOKEN, strict)).status).toBe(201);
    expect((await strict.api('GET', '/api/v1/peek/expired')).body.data.earlierLinkEndedAt).toBe(expiresAt);
  });
});

it('serves and counts an imported code that nobody could choose', async () => {
  const codes = ['a b', 'wow!', '}x{', 'X}y', '100%', 'what?', 'a:b'];
  const body = `code,url\n${codes.map((code, index) => `${code},${E}/${index}`).join('\n')}`;
  expect((await shrink.api('POST', '/api/v1/import', { body, token: ADMIN_TOKEN })).body.data.imported).toBe(
    7,
  );
  for (const [index, code] of codes.entries())
    expect(await leadsTo(`/${encodeURIComponent(code)}`)).toBe(`${E}/${index}`);
  for (const code of codes) expect(await shrink.flushedClicks(encodeURIComponent(code))).toBe(1);
});
