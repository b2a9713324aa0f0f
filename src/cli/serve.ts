import type { RequestListener } from 'node:http';
import { sharedApp, startApp } from '$lib/server/app';
import { fastLane } from '$lib/server/http/fast-lane';
import { listen } from '$lib/server/http/server';
import { adminTokenFile } from '$lib/server/platform/admin-key';
import { parseConfig, readEnvironment } from '$lib/server/platform/config';
import { tuneRuntime } from '$lib/server/platform/runtime';

async function loadSvelteKit(): Promise<RequestListener> {
  // Shrink limits each body itself, with an answer that says why.
  process.env.SHRINK_ADAPTER_BODY_SIZE_LIMIT = 'Infinity';
  const built = '../web/handler.js';
  const module = (await import(/* @vite-ignore */ new URL(built, import.meta.url).href)) as {
    handler: RequestListener;
  };
  return module.handler;
}

/** The listeners stay, because npm passes on the Ctrl-C that the terminal has already delivered. */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

export async function serve(options: { fastLane: boolean }): Promise<void> {
  tuneRuntime();
  const config = parseConfig(readEnvironment());
  const stopped = stopSignal();
  const app = await sharedApp(() => startApp(config));
  try {
    const svelteKit = await loadSvelteKit();
    const server = await listen(config, options.fastLane ? fastLane(app, svelteKit) : svelteKit);
    if (config.ADMIN_TOKEN === undefined) {
      console.log(`The admin token, for /admin, is in ${adminTokenFile(config.DATA_DIR)}`);
    }
    console.log(`${config.SITE_NAME} is running at ${server.url}`);
    await stopped;
    // A stream never finishes by itself, so the drain would wait for it.
    app.live.stop();
    await server.drain();
  } finally {
    await app.stop();
  }
}
