import type { Handle, ServerInit } from '@sveltejs/kit';
import { building } from '$app/environment';
import { sharedApp, startApp, type App } from '$lib/server/app';
import { handleRequest } from '$lib/server/http/handle';
import { parseConfig, readEnvironment } from '$lib/server/platform/config';

export { reportError as handleError } from '$lib/server/http/handle';

let app: App;

/** `shrink serve` has started the app by now. Under the dev server, it starts here. */
export const init: ServerInit = async () => {
  if (!building) app = await sharedApp(() => startApp(parseConfig(readEnvironment())));
};

export const handle: Handle = (input) => {
  input.event.locals.app = app;
  return handleRequest(input);
};
