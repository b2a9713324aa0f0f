import { statusOf, type Failure } from '$lib/domain/result';
import { RETRY_AFTER_SECONDS } from '../../features/outage';

export const NO_STORE = 'private, no-store';

/** For every page and API answer. The content security policy of the pages is in svelte.config.js. */
export const SECURITY_HEADERS = {
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  // Not `no-referrer`, under which a browser sends `Origin: null` with our own forms.
  'referrer-policy': 'same-origin',
  'permissions-policy': 'camera=(), microphone=(), geolocation=(), browsing-topics=()',
};

/** The API takes no cookies, so any page may call it. */
export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
  'access-control-allow-headers':
    'authorization, content-type, idempotency-key, if-match, mcp-protocol-version, mcp-method, mcp-name',
  'access-control-expose-headers': 'etag, retry-after',
  'access-control-max-age': '86400',
};

/** Browsers also check the redirect that answers a form against `form-action`, and the preview's form redirects anywhere. */
export function allowAnyFormTarget(headers: Headers): void {
  const directives = headers.get('content-security-policy')?.split(/; */);
  const kept = directives?.filter((directive) => !directive.startsWith('form-action '));
  if (kept) headers.set('content-security-policy', kept.join('; '));
}

/** The Content-Disposition of a download. */
export function attachment(fileName: string): string {
  return `attachment; filename*=UTF-8''${encodeURIComponent(fileName)}`;
}

/** These headers tell a proxy not to buffer a stream. */
export const UNBUFFERED = { 'cache-control': `${NO_STORE}, no-transform`, 'x-accel-buffering': 'no' };

export function failureHeaders(refusal: Failure): Record<string, string> {
  const { retryAfterSeconds = statusOf(refusal) === 503 ? RETRY_AFTER_SECONDS : undefined } = refusal;
  return {
    ...(retryAfterSeconds !== undefined && { 'retry-after': String(retryAfterSeconds) }),
    ...(statusOf(refusal) === 401 && { 'www-authenticate': 'Bearer' }),
  };
}
