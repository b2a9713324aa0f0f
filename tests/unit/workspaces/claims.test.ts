import { expect, it } from 'vitest';
import { allowingEntry } from '$lib/server/features/workspaces/claims';
import { parseConfig } from '$lib/server/platform/settings/config';

const iss = 'https://accounts.google.com';
const allowing = (OIDC_ALLOWED: string) =>
  parseConfig({ OIDC_ISSUER: iss, OIDC_CLIENT_ID: 'shrink', OIDC_ALLOWED });
const ada = { iss, sub: '1', email: 'ada@example.com', email_verified: true };

it('lets a private Google account in by its address, and not by its domain', () => {
  expect(allowingEntry(allowing('@example.com'), { ...ada, hd: 'example.com' })).toBe('@example.com');
  expect(allowingEntry(allowing('@example.com'), ada)).toBeUndefined();
  expect(allowingEntry(allowing('ada@example.com'), ada)).toBe('ada@example.com');
});

it('does not take a group for the address that it is named after', () => {
  expect(allowingEntry(allowing('bo@example.com'), { ...ada, groups: ['bo@example.com'] })).toBeUndefined();
});

it.each(['*@example.com', '@', 'a@b@c'])('refuses OIDC_ALLOWED=%s', (entry) => {
  expect(() => allowing(entry)).toThrow('OIDC_ALLOWED must list');
});
