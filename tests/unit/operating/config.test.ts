import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseConfig, settings } from '$lib/server/platform/settings/config';

describe('the settings', () => {
  it('serve loopback only, and trust no proxy, unless told otherwise', () => {
    expect(parseConfig({})).toMatchObject({
      HOST: '127.0.0.1',
      PORT: 3000,
      TRUST_PROXY: [],
      ALLOW_PRIVATE_TARGETS: false,
    });
  });

  it('take an empty value as not set', () => {
    expect(parseConfig({ PORT: '', ORIGIN: ' ', REDIS_URL: '' })).toEqual(parseConfig({}));
  });

  it('read lists and origins as people write them', () => {
    expect(parseConfig({ TRUST_PROXY: 'loopback, 10.0.0.0/8,', ORIGIN: 'HTTPS://S.example/' })).toMatchObject(
      {
        TRUST_PROXY: ['loopback', '10.0.0.0/8'],
        ORIGIN: 'https://s.example',
      },
    );
  });

  it.each([
    ['PORT', '65536'],
    ['PORT', '80.5'],
    ['ORIGIN', 's.example'],
    ['ORIGIN', 'https://s.example/links?a'],
    ['ORIGIN', 'https://s.example/a/../b'],
    ['ORIGIN', 'https://s.example/a"b'],
    ['ORIGIN', 'https://s.example//go'],
    ['ORIGIN', 'https://s.example/api'],
    ['DOMAINS', 'https://s.example/links'],
    ['REDIS_URL', 'localhost:6379'],
    ['REDIS_PREFIX', 'a{b}'],
    ['TRUST_PROXY', 'everyone'],
    ['DEFAULT_TTL_SECONDS', '59'],
    ['CODE_LENGTH', '3'],
    ['ALLOW_PRIVATE_TARGETS', 'maybe'],
    ['NOT_FOUND_URL', 'javascript:alert(1)'],
  ])('refuse %s=%s by name', (name, value) => {
    expect(() => parseConfig({ [name]: value })).toThrow(`The setting ${name} must`);
  });

  it('never repeat a refused value, which may hold a password', () => {
    expect(() => parseConfig({ REDIS_URL: 'http://me:hunter2@db' })).toThrow(/^(?!.*hunter2).*REDIS_URL/);
  });
});

it('the configuration page has a row for every setting, and for nothing else', () => {
  const firstCells = readFileSync('docs/configuration.md', 'utf8').match(/^\|[^|]*/gm) ?? [];
  const names = firstCells.flatMap((cell) => cell.match(/(?<=`)[A-Z_]+(?=`)/g) ?? []);
  expect(names.sort()).toEqual(Object.keys(settings.shape).sort());
});

describe('.env.example', () => {
  const lines = [...readFileSync('.env.example', 'utf8').matchAll(/^# ([A-Z_]+)=(.*)$/gm)];
  const example = Object.fromEntries(lines.map(([, name, value]) => [name, value]));

  it('lists every setting once, and nothing else', () => {
    expect(lines.map(([, name]) => name).sort()).toEqual(Object.keys(settings.shape).sort());
  });

  it('shows the real defaults', () => {
    expect(parseConfig(example)).toEqual(parseConfig({}));
  });
});
