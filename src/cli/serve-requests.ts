import type { RequestListener } from 'node:http';
import { startApp, type App } from '$lib/server/app';
import { underBasePath } from '$lib/server/http/server/base-path';
import { beforeKit } from '$lib/server/http/server/before-kit';
import { fastPath } from '$lib/server/http/server/fast-path';
import { listen } from '$lib/server/http/server/listen';
import { systemClock } from '$lib/server/platform/clock';
import type { Config } from '$lib/server/platform/settings/config';
import type { PrimaryLink } from '$lib/server/platform/workers/primary-link';
import { sharedApp } from '$lib/server/shared-app';
import { shortenFastPath } from '$lib/server/http/server/shorten-fast-path';

async function loadSvelteKit(): Promise<RequestListener> {
  // Shrink limits each body itself, with an answer that says why.
  process.env.SHRINK_ADAPTER_BODY_SIZE_LIMIT = 'Infinity';
  const built = '../web/handler.js';
  const module = (await import(/* @vite-ignore */ new URL(built, import.meta.url).href)) as {
    handler: RequestListener;
  };
  return module.handler;
}

/** Serves until the promise of `whileListening` resolves, then drains and flushes. */
export async function serveRequests(
  config: Config,
  options: { fastLane: boolean; primary: PrimaryLink | null },
  whileListening: (url: string, app: App) => Promise<unknown>,
): Promise<void> {
  const app = await sharedApp(() => startApp(config, systemClock, options.primary));
  try {
    const svelteKit = beforeKit(app.log, await loadSvelteKit());
    const listener = underBasePath(app, (web) =>
      options.fastLane ? fastPath(web, shortenFastPath(web, svelteKit)) : svelteKit,
    );
    const server = await listen(config, listener);
    await whileListening(server.url, app);
    // A stream never finishes by itself, so the drain would wait for it.
    app.live.stop();
    await server.drain();
  } finally {
    await app.stop();
  }
}
