import { json, type RequestEvent } from '@sveltejs/kit';
import { failure, statusOf, success, type Failure, type Result } from '$lib/domain/result';
import { requireKey } from '../../../features/access/credentials';
import { listDomainSettings } from '../../../features/domains/domains';
import { uuidFrom } from '../../../features/links/link-uuid';
import { readForm, readJson } from '../../api/body';
import { answerOrRefuse, findHandler, methodOf, plainText, type Routes } from '../protocol';
import { createLink, editLink, listLinks, removeLink, type KuttHandler } from './links';
import { linkStats } from './stats';

const health: KuttHandler = async () => success(plainText('OK'));

const user: KuttHandler = async ({ app, caller }) => {
  const usable = await listDomainSettings(app, caller, {});
  if (!usable.ok) return usable;
  const domains = usable.value
    .filter(({ main }) => !main)
    .map(({ host, homeUrl }) => ({
      id: uuidFrom(0, host, host),
      address: host,
      // The browser extension shows this as the domain's name.
      homepage: homeUrl ?? host,
      banned: false,
      created_at: null,
      updated_at: null,
    }));
  return success(json({ apikey: caller.token, email: '', domains }));
};

const changeDomain: KuttHandler = async () =>
  failure('forbidden', 'Here the admin adds and removes domains, on the admin’s page or at /api/v1/domains.');

const ROUTES: Routes<KuttHandler> = [
  [/^health$/, { GET: health }],
  [/^users$/, { GET: user }],
  [/^links$/, { GET: listLinks, POST: createLink }],
  [/^links\/([^/]+)$/, { PATCH: editLink, DELETE: removeLink }],
  [/^links\/([^/]+)\/stats$/, { GET: linkStats }],
  [/^domains(?:\/[^/]+)?$/, { POST: changeDomain, DELETE: changeDomain }],
];

async function readBody(request: Request): Promise<Result<unknown>> {
  if (!/urlencoded|multipart/i.test(request.headers.get('content-type') ?? '')) return readJson(request);
  const form = await readForm(request);
  return form.ok ? success(Object.fromEntries(form.value)) : form;
}

function keyIn({ request, url }: RequestEvent, body: unknown): string {
  const inBody: unknown = Object(body).apikey;
  return (
    request.headers.get('x-api-key') ??
    url.searchParams.get('apikey') ??
    (typeof inBody === 'string' ? inBody : '')
  );
}

async function answer(event: RequestEvent): Promise<Result<Response>> {
  const { locals, params, request } = event;
  const found = findHandler(ROUTES, methodOf(event), params.path?.replace(/^v2\/|\/$/g, '') ?? '');
  if (!found.ok) return found;
  const [handler, name] = found.value;
  const body = await readBody(request);
  if (!body.ok) return body;
  const caller =
    handler === health
      ? success(locals.caller)
      : await requireKey(locals.app, locals.caller, keyIn(event, body.value));
  return caller.ok ? handler({ app: locals.app, caller: caller.value, event, name }, body.value) : caller;
}

function refuse(refusal: Failure): Response {
  return json(
    { error: refusal.message },
    { status: refusal.reason === 'alias_taken' ? 400 : statusOf(refusal) },
  );
}

export function answerKutt(event: RequestEvent): Promise<Response> {
  return answerOrRefuse(event, () => answer(event), refuse);
}
