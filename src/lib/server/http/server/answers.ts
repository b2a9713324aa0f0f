import type { RequestEvent } from '@sveltejs/kit';
import { isPermanent } from '$lib/domain/links/link';
import { NOTICES, type NoticeKind } from '$lib/domain/visits/notices';
import type { HeaderValues } from '$lib/domain/visits/visit';
import { brandOf } from '../../features/domains/brand';
import type { Outcome } from '../../features/visits/follow';
import { RETRY_AFTER_SECONDS } from '../../features/outage';
import { VARY, visitorLanguage } from '../languages/choice';
import { NO_STORE, SECURITY_HEADERS } from './headers';
import type { Answer, Web } from './web';

/** Without a limit, a browser keeps a permanent redirect for ever and never sees an edit. */
const BRIEF_CACHING = 'private, max-age=300';

/** The answer to an outcome, unless that is a notice. */
export function directAnswer(outcome: Outcome): Answer | undefined {
  if (outcome.location !== undefined) return redirectAnswer(outcome);
  return outcome.kind === 'card' ? cardAnswer(Buffer.from(outcome.html)) : undefined;
}

/** What a rendered notice is kept under. Domains without a brand share theirs. */
export function noticeKey(web: Web, kind: string, arrivedOn: string | null, headers: HeaderValues): string {
  return `${kind} ${visitorLanguage(web, headers)} ${brandOf(web, arrivedOn)?.key ?? ''}`;
}

function cardAnswer(body: Buffer<ArrayBuffer>): Answer {
  const headers = {
    ...SECURITY_HEADERS,
    'content-type': 'text/html; charset=utf-8',
    'content-length': String(body.length),
    'content-security-policy': "default-src 'none'",
    'cache-control': NO_STORE,
  };
  return { status: 200, headers: Object.entries(headers).flat(), body };
}

export function redirectAnswer({ status, location }: { status: number; location: string }): Answer {
  const caching = isPermanent(status) ? BRIEF_CACHING : NO_STORE;
  // Without the last header, a browser does not let another site's script follow the redirect.
  const headers = [
    'location',
    location,
    'cache-control',
    caching,
    'content-length',
    '0',
    'access-control-allow-origin',
    '*',
  ];
  return { status, headers };
}

function noticesOf({ locals: { app, basePath } }: RequestEvent): Web['notices'] {
  return basePath === '' ? app.notices : app.noticesUnderPath;
}

/** A server route cannot render a page, so the notice's own page is fetched, once for each language and brand. */
async function noticeAnswer(event: RequestEvent, kind: NoticeKind): Promise<Answer> {
  const { app, caller, visit } = event.locals;
  const key = noticeKey(app, kind, caller.arrivedOn, visit.headers);
  const rendered = noticesOf(event).get(key);
  if (rendered) return rendered;

  const language = visitorLanguage(app, visit.headers);
  const page = await event.fetch(`/-/notice/${kind}`, {
    credentials: 'omit',
    headers: {
      accept: 'text/html',
      'accept-language': language,
      ...(caller.arrivedOn && { host: caller.arrivedOn }),
    },
  });
  const body = Buffer.from(await page.arrayBuffer());
  const headers = {
    ...SECURITY_HEADERS,
    'content-type': 'text/html; charset=utf-8',
    'content-length': String(body.length),
    'content-security-policy': page.headers.get('content-security-policy') ?? '',
    'content-language': language,
    vary: VARY,
    'cache-control': NO_STORE,
    ...(kind === 'unavailable' && { 'retry-after': String(RETRY_AFTER_SECONDS) }),
  };
  const answer = { status: NOTICES[kind].status, headers: Object.entries(headers).flat(), body };
  noticesOf(event).set(key, answer);
  return answer;
}

export async function outcomeResponse(event: RequestEvent, outcome: Outcome): Promise<Response> {
  const { status, headers, body } =
    directAnswer(outcome) ?? (await noticeAnswer(event, outcome.kind as NoticeKind));
  const response = new Response(body, { status });
  for (let index = 0; index < headers.length; index += 2) {
    response.headers.set(headers[index] ?? '', headers[index + 1] ?? '');
  }
  return response;
}
