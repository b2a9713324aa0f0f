import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import Provider from 'oidc-provider';

export const CLIENT = { OIDC_CLIENT_ID: 'shrink', OIDC_CLIENT_SECRET: 'a secret: with+odd/signs' };

export type OidcProvider = Awaited<ReturnType<typeof startOidcProvider>>;

/** How a provider differs from the library's defaults. */
export interface Habits {
  /** It lists both ways to send the secret, and takes only the header. */
  onlyBasic?: boolean;
  /** The claims of each scope. */
  claims?: Record<string, string[]>;
  /** The ID token has the claims too, and UserInfo only these. */
  userInfo?: string[];
}

/** A real OpenID provider on loopback. It is down until `serve` has named the client's callback. */
export async function startOidcProvider({ onlyBasic, claims, userInfo }: Habits = {}) {
  /** Claims by login. */
  const people: Record<string, Record<string, unknown>> = {};
  let listener: RequestListener | undefined;
  const state = { isDown: false, requests: 0 };
  const server = createServer((request, response) => {
    state.requests++;
    if (listener && !state.isDown) listener(request, response);
    else request.socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  // Another site than Shrink's 127.0.0.1, so that the cookies must survive the way back.
  const issuer = `http://localhost:${(server.address() as AddressInfo).port}`;

  /** In place of the library's own pages, which load a font from elsewhere. */
  async function interact(provider: Provider, request: IncomingMessage, response: ServerResponse) {
    const { params } = await provider.interactionDetails(request, response);
    const accountId = new URL(request.url!, issuer).searchParams.get('login');
    if (accountId === null) {
      response.setHeader('content-type', 'text/html');
      return void response.end('<form><input name="login" aria-label="Login"></form>');
    }
    if (!people[accountId])
      return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId: CLIENT.OIDC_CLIENT_ID });
    grant.addOIDCScope(String(params.scope));
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  function serve(callback: string): void {
    const provider = new Provider(issuer, {
      clients: [
        {
          client_id: CLIENT.OIDC_CLIENT_ID,
          client_secret: CLIENT.OIDC_CLIENT_SECRET,
          redirect_uris: [callback],
        },
      ],
      conformIdTokenClaims: userInfo === undefined,
      claims: claims ?? {
        openid: ['sub'],
        profile: ['name'],
        email: ['email', 'email_verified'],
        groups: ['groups'],
      },
      findAccount: (_, sub) => ({
        accountId: sub,
        claims: (use) => {
          const all = Object.entries(people[sub] ?? {});
          const given =
            use === 'userinfo' && userInfo ? all.filter(([name]) => userInfo.includes(name)) : all;
          return { ...Object.fromEntries(given), sub };
        },
      }),
      pkce: { required: () => true },
      features: { devInteractions: { enabled: false } },
      renderError: (context, out) => void (context.body = out),
      jwks: {
        keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' })],
      },
      cookies: { keys: ['for tests'] },
      ttl: { IdToken: 3600, AccessToken: 3600, Grant: 3600, Interaction: 3600, Session: 3600 },
    });
    provider.use(async (context, next) => {
      if (onlyBasic && context.path === '/token' && !context.get('authorization')) {
        context.status = 401;
        context.body = { error: 'invalid_client' };
        return;
      }
      await next();
    });
    const answer = provider.callback();
    listener = (request, response) =>
      void (request.url!.startsWith('/interaction/')
        ? interact(provider, request, response)
        : answer(request, response));
  }

  async function stop(): Promise<void> {
    server.closeAllConnections();
    await once(server.close(), 'close');
  }

  return { issuer, people, state, serve, stop };
}
