import { describe, expect, test } from 'vitest';
import { BLANK_LINK_FIELDS } from '$lib/domain/link-fields';
import { readLinkFields, toShortenRequest } from '$lib/server/http/link-form';

const url = 'example.com';
const requestFor = (fields: object) => toShortenRequest({ ...BLANK_LINK_FIELDS, url, ...fields });
const custom = (expires_at: string, zone = '') => ({ ttl_seconds: 'custom', expires_at, zone });

describe('the link form', () => {
  test('keeps text as typed, and ignores files and unknown controls', () => {
    const form = new FormData();
    form.set('url', ' example.com ');
    form.set('customAlias', new Blob(['menu']));
    form.set('other', 'x');
    expect(readLinkFields(form)).toEqual({ ...BLANK_LINK_FIELDS, url: ' example.com ' });
  });

  test.each([
    ['empty controls set nothing', { customAlias: ' ' }, {}],
    ['an empty custom expiry sets nothing', custom(''), {}],
    [
      'a preset wins over a leftover date',
      { ttl_seconds: '60', expires_at: '2030-01-01T12:00' },
      { ttl_seconds: 60 },
    ],
    ['a date without a zone is UTC', custom('2030-01-01T12:00'), { expires_at: '2030-01-01T12:00:00.000Z' }],
    [
      'a summer date gets the summer offset',
      custom('2030-07-01T12:00', 'Europe/Berlin'),
      { expires_at: '2030-07-01T10:00:00.000Z' },
    ],
  ])('%s', (_name, fields, expected) => {
    expect(requestFor(fields)).toEqual({ ok: true, value: { url, ...expected } });
  });

  test.each([
    [custom('2030-02-30T12:00'), /date and time/],
    [custom('2030-01-01T12:00', 'Mars/Olympus'), /time zone “Mars\/Olympus”/],
  ])('refuses %o and names the cause', (fields, cause) => {
    expect(requestFor(fields)).toMatchObject({ field: 'expires_at', message: expect.stringMatching(cause) });
  });
});
