import { describe, expect, test } from 'vitest';
import { BLANK_LINK_FIELDS } from '$lib/domain/links/form-options';
import { fieldAtFault } from '$lib/domain/links/link-fields';
import { splitUrls } from '$lib/domain/links/pasted-lines';
import { tagsAsText, tagsIn } from '$lib/domain/links/tags';
import { readRows } from '$lib/domain/links/pasted-rows';
import { failure } from '$lib/domain/result';
import { readLinkFields, toEditRequest, toShortenOptions } from '$lib/server/http/forms/link-form';

const url = 'example.com';
const requestFor = (fields: object) => toShortenOptions({ ...BLANK_LINK_FIELDS, url, ...fields });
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
    ['a password keeps its spaces', { password: ' a b ' }, { password: ' a b ' }],
    ['tags are cut at commas', { tags: ' menu, ,spring sale,' }, { tags: ['menu', 'spring sale'] }],
    [
      'digits become numbers',
      { max_clicks: ' 5', redirect_status: '308' },
      { max_clicks: 5, redirect_status: 308 },
    ],
    ['other text is left for the schema to refuse', { max_clicks: '0x10' }, { max_clicks: '0x10' }],
    ['ticked boxes are true', { locked: 'on', listed: 'on' }, { locked: true, listed: true }],
    [
      'the start is read in the zone too',
      { starts_at: '2030-01-01T12:00', zone: 'Asia/Kolkata' },
      { starts_at: '2030-01-01T06:30:00.000Z' },
    ],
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
    expect(requestFor(fields)).toEqual({ ok: true, value: expected });
  });

  test.each([
    [custom('2030-02-30T12:00'), /date and time/],
    [custom('2030-01-01T12:00', 'Mars/Olympus'), /time zone “Mars\/Olympus”/],
  ])('refuses %o and names the cause', (fields, cause) => {
    expect(requestFor(fields)).toMatchObject({ field: 'expires_at', message: expect.stringMatching(cause) });
  });

  test('points at the first UTM tag that is missing', () => {
    expect(requestFor({ utm_source: 'mail', utm_term: 'tea' })).toMatchObject({ field: 'utm_medium' });
  });

  test.each([
    ['tags[3]', 'tags'],
    ['urls', 'url'],
    ['token', undefined],
    ['constructor', undefined],
  ])('shows a failure of %s at the control %s', (field, control) => {
    expect(fieldAtFault(failure('invalid_input', 'No.', field), BLANK_LINK_FIELDS)).toBe(control);
  });
});

describe('the URL field', () => {
  test.each([
    ['a.example/1\r\n\r\n b.example/my file \n', ['a.example/1', 'b.example/my file']],
    [
      'https://a.example/?x=1 oops https://b.example/',
      ['https://a.example/?x=1', 'oops', 'https://b.example/'],
    ],
    ['a.example/1 b.example/2', ['a.example/1', 'b.example/2']],
    ['a.example b.example', ['a.example', 'b.example']],
    ['https://a.example/my file.pdf', ['https://a.example/my file.pdf']],
    ['hello world', ['hello world']],
    [' \n', []],
  ])('reads %j as %j', (typed, urls) => {
    expect(splitUrls(typed)).toEqual(urls);
  });
});

test.each([
  ['https://a.example/\tShoes', { url: 'https://a.example/', title: 'Shoes' }],
  ['Node.js\t\tnodejs.example/docs\t12', { url: 'nodejs.example/docs', title: 'Node.js' }],
  ['"5"" nails"\ta.example', { url: 'a.example', title: '5" nails' }],
  ['a.example\thttps://', { url: 'https://', title: 'a.example' }],
  ['Name\tURL', { url: 'Name URL' }],
])('the spreadsheet row %j is %j', (line, row) => expect(readRows([line])).toEqual([row]));

test('a paste has one column of URLs, no header row, and titles of at most 200 characters', () => {
  const pasted = [
    'Title\tURL',
    'Shoes\thttps://a.example/',
    'Booking.com\tTBD',
    'Node.js\t',
    '\tb.example/x',
    `${'x'.repeat(199)}😀 and more\tc.example`,
  ];
  expect(readRows(splitUrls(pasted.join('\n')))).toEqual([
    { url: 'https://a.example/', title: 'Shoes' },
    { url: 'TBD', title: 'Booking.com' },
    { url: '', title: 'Node.js' },
    { url: 'b.example/x' },
    { url: 'c.example', title: 'x'.repeat(199) },
  ]);
});

test.each([
  [['a, b', 'c'], '"a, b", c'],
  [['"quoted"', '5" nails'], '"""quoted""", 5" nails'],
])('the tags %j are shown as %j, and read back', (tags, text) => {
  expect([tagsAsText(tags), tagsIn(text)]).toEqual([text, tags]);
});

describe('the edit form', () => {
  const shown = {
    ...BLANK_LINK_FIELDS,
    ...custom('2030-10-27T02:30', 'Europe/Berlin'),
    url,
    starts_at: '2030-01-01T12:00',
    title: 'Menu',
    tags: 'a, b',
    redirect_status: '301',
    force_preview: 'on',
  };

  test.each([
    ['an untouched form asks for nothing', {}, {}],
    ['one change leaves the rest alone', { url: 'example.org' }, { url: 'example.org' }],
    ['“Never” clears the expiry', { ttl_seconds: '' }, { expires_at: null }],
    ['a preset replaces the date', { ttl_seconds: '3600' }, { ttl_seconds: 3600 }],
    ['a password can be removed', { remove_password: 'on' }, { password: null }],
    [
      'emptied controls clear their fields',
      { starts_at: '', title: '', tags: '', redirect_status: '', force_preview: '' },
      { starts_at: null, title: null, tags: [], redirect_status: 302, force_preview: false },
    ],
    ['it can neither lock nor rename', { locked: 'on', customAlias: 'other' }, {}],
  ])('%s', (_name, changes, expected) => {
    expect(toEditRequest({ ...shown, ...changes }, shown)).toEqual({ ok: true, value: expected });
  });

  test('refuses to set and remove the password at once', () => {
    const fields = { ...shown, password: 'sesame', remove_password: 'on' };
    expect(toEditRequest(fields, shown)).toMatchObject({ ok: false, field: 'password' });
  });
});
