// Single sign-on against `oidc-provider`, made to behave as each of three real providers does.
import { expect, it, onTestFinished } from 'vitest';
import { browserOn } from '../../support/clients/browser';
import { shrinkForTest } from '../../support/for-test';
import { CLIENT, startOidcProvider, type Habits } from '../../support/oidc-provider';
import type { Settings } from '../../support/server';

const AUTHELIA: Habits = { onlyBasic: true };
const ENTRA: Habits = {
  claims: { openid: ['sub', 'groups'], profile: ['name'], email: ['email'] },
  userInfo: ['name', 'email'],
};
const GOOGLE: Habits = {
  claims: { openid: ['sub', 'hd'], profile: ['name'], email: ['email', 'email_verified'] },
  userInfo: ['name', 'email', 'email_verified', 'hd'],
};
const OVERAGE = {
  _claim_names: { groups: 'src1' },
  _claim_sources: { src1: { endpoint: 'http://127.0.0.1/getMemberObjects' } },
};

async function serverWith(habits: Habits, settings: Settings = {}) {
  const provider = await startOidcProvider(habits);
  onTestFinished(provider.stop);
  const shrink = await shrinkForTest({ ...CLIENT, OIDC_ISSUER: provider.issuer, ...settings });
  provider.serve(`${shrink.origin}/-/sign-in/callback`);

  /** Goes to the provider and back. Gives the problem that Shrink names, and what its sign-in page then says. */
  async function signIn(claims: Record<string, unknown>) {
    const login = `person${Object.keys(provider.people).length}`;
    provider.people[login] = { name: 'Ada', ...claims };
    const [browser, cookies] = [browserOn(shrink), [] as string[]];
    let url = new URL((await browser.visit('/-/sign-in/provider')).headers.location!);
    while (url.origin === provider.issuer) {
      if (url.pathname.startsWith('/interaction/')) url.searchParams.set('login', login);
      const { headers } = await fetch(url, { redirect: 'manual', headers: { cookie: cookies.join('; ') } });
      cookies.unshift(...headers.getSetCookie().map((line) => line.split(';')[0]!));
      url = new URL(headers.get('location')!, url);
    }
    const landing = new URL((await browser.visit(url.pathname + url.search)).headers.location!, url);
    const { text } = await browser.visit(`/-/sign-in${landing.search}`);
    return { problem: landing.searchParams.get('problem'), isIn: text.includes('Signed in as'), text };
  }
  return { shrink, signIn };
}

const IN = { problem: null, isIn: true };
const NOT_ALLOWED = { problem: 'notAllowed', isIn: false };

it('Authelia: the log names the setting for the secret, and with it a group gets in', async () => {
  const unset = await serverWith(AUTHELIA);
  expect(await unset.signIn({})).toMatchObject({ problem: 'invalid', isIn: false });
  await expect.poll(unset.shrink.output).toContain('OIDC_CLIENT_AUTH=basic');

  const { signIn } = await serverWith(AUTHELIA, { OIDC_CLIENT_AUTH: 'basic', OIDC_ALLOWED: 'staff' });
  expect(await signIn({ groups: ['staff'] })).toMatchObject(IN);
  expect(await signIn({ groups: ['guests'] })).toMatchObject(NOT_ALLOWED);
});

it('Entra ID: an address counts only with OIDC_TRUST_EMAIL, and missing groups are told', async () => {
  const ada = { email: 'ada@example.com' };
  const unset = await serverWith(ENTRA, { OIDC_ALLOWED: 'staff,@example.com' });
  expect(await unset.signIn(ada)).toMatchObject(NOT_ALLOWED);
  await expect.poll(unset.shrink.output).toContain('OIDC_TRUST_EMAIL=true');
  expect(await unset.signIn(OVERAGE)).toMatchObject({ problem: 'tooManyGroups', isIn: false });

  const { shrink, signIn } = await serverWith(ENTRA, { OIDC_TRUST_EMAIL: 'true' });
  expect(await signIn(ada)).toMatchObject({ ...IN, text: expect.stringContaining('ada@example.com') });
  expect(await signIn({ ...ada, ...OVERAGE })).toMatchObject({
    isIn: true,
    text: expect.stringContaining('so many groups'),
  });
  await expect.poll(shrink.output).toContain('left out the groups');
  expect(shrink.output()).not.toContain('ada@');
});

it('Google: only the allowed addresses and domains get in', async () => {
  const { signIn } = await serverWith(GOOGLE, {
    OIDC_ALLOWED: '@Example.com, bo@example.org',
    OIDC_TRUST_EMAIL: 'true',
  });
  for (const [email, email_verified, expected] of [
    ['ada@example.COM', true, IN],
    ['bo@example.org', true, IN],
    ['jimbo@example.org', true, NOT_ALLOWED],
    ['ada@notexample.com', true, NOT_ALLOWED],
    ['ada@example.com', false, NOT_ALLOWED],
  ] as const)
    expect(await signIn({ email, email_verified }), email).toMatchObject(expected);
});
