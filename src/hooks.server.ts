import type { Handle, HandleServerError, ServerInit } from '@sveltejs/kit';
import { building } from '$app/environment';
import type { App } from '$lib/server/app';
import { handleRequest, reportError } from '$lib/server/http/server/handle';
import { parseConfig, readEnvironment } from '$lib/server/platform/settings/config';
import { sharedApp } from '$lib/server/shared-app';

let app: App;

async function startForDevServer(): Promise<App> {
  // Not at the top: the built server would load a second copy of all that the command has loaded.
  const { startApp } = await import('$lib/server/app');
  const started = await startApp(parseConfig(readEnvironment()));
  // Vite leaves Ctrl-C to Node, which would end this process and leave the local Redis running.
  let stopping: Promise<void> | undefined;
  process.on('SIGINT', () => (stopping ??= started.stop().then(() => process.exit())));
  return started;
}

/** `shrink serve` has started the app by now. Under the dev server, it starts here. */
export const init: ServerInit = async () => {
  if (!building) app = await sharedApp(startForDevServer);
};

export const handle: Handle = (input) => {
  input.event.locals.app = app;
  return handleRequest(input);
};

/** SvelteKit loads a page's code before it calls `handle`, and can fail there. */
export const handleError: HandleServerError = (input) => {
  input.event.locals.app = app;
  return reportError(input);
};
