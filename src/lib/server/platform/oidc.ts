// OpenID Connect's code flow. The library is loaded, and the provider asked, only when someone signs in.
import type { ClientAuth, Configuration } from 'openid-client';
import { LIMITS } from '$lib/domain/limits';
import type { OidcSettings } from './settings/oidc-settings';

/** What ties the provider's answer to the request that began it. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

export type Claims = Record<string, unknown> & { iss: string; sub: string };

/** Fetches the provider's configuration on every call, so that nobody is sent to a provider that is down. */
async function discover(settings: OidcSettings): Promise<Configuration> {
  const client = await import('openid-client');
  const { OIDC_ISSUER = '', OIDC_CLIENT_ID = '', OIDC_CLIENT_SECRET: secret } = settings;
  const issuer = new URL(OIDC_ISSUER);
  // Unless the operator chose, the body comes first, since providers disagree on how a secret is escaped in the header.
  const authenticate: ClientAuth = (server, ...rest) => {
    const takesBody = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const method = settings.OIDC_CLIENT_AUTH ?? (takesBody ? 'post' : 'basic');
    const withSecret = method === 'post' ? client.ClientSecretPost : client.ClientSecretBasic;
    return (secret ? withSecret(secret) : client.None())(server, ...rest);
  };
  return client.discovery(issuer, OIDC_CLIENT_ID, undefined, authenticate, {
    timeout: LIMITS.providerSeconds,
    execute: issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [],
  });
}

export async function authorizationUrl(
  settings: OidcSettings,
  callback: string,
  checks: Checks,
): Promise<string> {
  const [client, provider] = await Promise.all([import('openid-client'), discover(settings)]);
  // No standard names it: some providers give groups only for this scope, and others refuse one that they lack.
  const groups = provider.serverMetadata().scopes_supported?.includes('groups') ? ' groups' : '';
  return client.buildAuthorizationUrl(provider, {
    redirect_uri: callback,
    scope: `openid profile email${groups}`,
    state: checks.state,
    nonce: checks.nonce,
    code_challenge: await client.calculatePKCECodeChallenge(checks.verifier),
    code_challenge_method: 'S256',
  }).href;
}

/** Trades the code in `answer` for what the provider says of the person. Throws unless every check holds. */
export async function readClaims(settings: OidcSettings, answer: URL, checks: Checks): Promise<Claims> {
  const [client, provider] = await Promise.all([import('openid-client'), discover(settings)]);
  const tokens = await client.authorizationCodeGrant(provider, answer, {
    expectedState: checks.state,
    expectedNonce: checks.nonce,
    pkceCodeVerifier: checks.verifier,
  });
  const claims = tokens.claims();
  if (claims === undefined) throw new Error('The provider sent no ID token.');
  const isWhole = 'email_verified' in claims && settings.OIDC_GROUPS_CLAIM in claims;
  if (isWhole || !provider.serverMetadata().userinfo_endpoint) return claims;

  const info = await client.fetchUserInfo(provider, tokens.access_token, claims.sub);
  // From one source, so that a verdict on one address is never taken for another's.
  const { email, email_verified } = 'email_verified' in claims || !('email' in info) ? claims : info;
  return { ...info, ...claims, email, email_verified };
}
