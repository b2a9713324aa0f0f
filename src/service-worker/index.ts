import { base, build } from '$service-worker';
import { keptPath, kindOf, type RequestKind } from './allow-list';
import { dropOlderShells, keepShell, keptCopy, refreshShell } from './shell';

declare const self: ServiceWorkerGlobalScope;

/** How long a weak connection may take before the kept page is shown. */
const TIMEOUT_MS = 5000;

/** Where a browser takes these rules, a short link does not even wait for the worker to start. */
const ROUTES = [
  ...['/', '/__route.js', '/-/*'].map((path) => ({
    condition: { urlPattern: { pathname: base + path } },
    source: 'fetch-event',
  })),
  { condition: { urlPattern: { pathname: '/*' } }, source: 'network' },
];

/** Null if the network fails or is too slow, or if a proxy says that the server is away. */
function inTime(answer: Promise<Response>): Promise<Response | null> {
  return new Promise((resolve) => {
    setTimeout(resolve, TIMEOUT_MS, null);
    answer.then(
      (response) => resolve(response.status < 500 ? response : null),
      () => resolve(null),
    );
  });
}

const ANSWERS: Record<RequestKind, (event: FetchEvent, path: string) => Promise<Response>> = {
  async page(event, path) {
    const answer = fetch(event.request);
    const fresh = await inTime(answer);
    if (fresh === null) return (await keptCopy(path)) ?? answer;
    // If this fails, the older copy stays and the next visit tries again.
    event.waitUntil(refreshShell(fresh).catch(() => undefined));
    return fresh;
  },

  file: async ({ request }, path) => (await keptCopy(path)) ?? fetch(request),

  // A failed lookup would leave the link dead. An empty one makes SvelteKit load the page in the ordinary way.
  lookup: async ({ request }) =>
    (await inTime(fetch(request))) ?? new Response('', { headers: { 'content-type': 'text/javascript' } }),
};

async function install(
  event: ExtendableEvent & { addRoutes?(rules: object[]): Promise<void> },
): Promise<void> {
  // The rules only save time, so a browser may refuse them.
  await event.addRoutes?.(ROUTES).catch(() => undefined);
  await keepShell();
  await self.skipWaiting();
}

// The dev server has no build to keep.
if (build.length > 0) {
  self.addEventListener('install', (event) => event.waitUntil(install(event)));
  self.addEventListener('activate', (event) => {
    event.waitUntil(dropOlderShells().then(() => self.clients.claim()));
  });
  self.addEventListener('fetch', (event) => {
    const kind = kindOf(event.request, self.location.origin, base);
    if (kind) event.respondWith(ANSWERS[kind](event, keptPath(new URL(event.request.url).pathname, base)));
  });
}
