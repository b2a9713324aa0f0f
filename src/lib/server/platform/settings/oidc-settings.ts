import { z } from 'zod';
import { flag, list } from './kinds';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function isIssuer(text: string): boolean {
  const url = /[?#]|\/\.well-known\//.test(text) ? null : URL.parse(text);
  if (url === null || url.username !== '' || url.password !== '') return false;
  return url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.test(url.hostname));
}

export const oidcSettings = {
  OIDC_ISSUER: z
    .string()
    .refine(
      isIssuer,
      'must be the provider’s issuer: an https address without /.well-known/…, or http on loopback',
    )
    .optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_CLIENT_AUTH: z.enum(['basic', 'post'], 'must be basic or post').optional(),
  OIDC_TRUST_EMAIL: flag,
  OIDC_ALLOWED: list(
    z
      .string()
      .regex(/^([^@]+|[^@\s*]*@[^@\s*]+)$/, 'must list groups, addresses, or domains such as @example.com'),
  ),
  OIDC_ADMIN_GROUP: z.string().optional(),
  OIDC_GROUPS_CLAIM: z.string().default('groups'),
};

export type OidcSettings = z.infer<z.ZodObject<typeof oidcSettings>>;

/** A sentence about settings that are of no use without another, or null. */
export function oidcConflict(settings: OidcSettings): string | null {
  if (settings.OIDC_ISSUER)
    return settings.OIDC_CLIENT_ID ? null : 'The setting OIDC_ISSUER needs OIDC_CLIENT_ID.';
  const stray = (
    ['OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET', 'OIDC_CLIENT_AUTH', 'OIDC_ALLOWED', 'OIDC_ADMIN_GROUP'] as const
  ).find((name) => settings[name]?.length);
  return stray ? `The setting ${stray} needs OIDC_ISSUER.` : null;
}
