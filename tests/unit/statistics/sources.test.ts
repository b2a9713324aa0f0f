import { expect, it } from 'vitest';
import { campaignEntry, referrerEntry, referrerHost, toCampaign } from '$lib/domain/statistics/sources';

it.each([
  ['https://www.Example.com.:8443/a?b#c', 'example.com'],
  ['https://user:pass@news.example/', 'news.example'],
  ['https://www.com/', 'www.com'],
  ['android-app://com.example.Mail/', 'com.example.mail'],
  ['https://bücher.example/', 'xn--bcher-kva.example'],
  ['', 'direct'],
  ['not a URL', 'direct'],
  ['http://203.0.113.9/', 'other'],
  ['http://[2001:db8::1]/', 'other'],
  ['http://direct/', 'other'],
  [`http://${'a.'.repeat(200)}example/`, 'other'],
])('the referrer %s is listed as %s', (referrer, entry) => {
  expect(referrerEntry(referrerHost(referrer))).toBe(entry);
});

it('a campaign is cut to whole characters, and keeps its text', () => {
  const entry = campaignEntry(`utm_source=${'🙂'.repeat(101)}&utm_campaign=%22a%22%2C%0Ab%FF&email=x`)!;
  expect(toCampaign(entry)).toEqual({ source: '🙂'.repeat(100), medium: null, campaign: '"a", b\ufffd' });
});

it.each(['', 'a=1', 'utm_source=', 'utm_term=x'])('the query “%s” names no campaign', (query) => {
  expect(campaignEntry(query)).toBeNull();
});
