import type { App } from './app';

const SHARED = Symbol.for('shrink.app');

/** The process's one app. The command and the SvelteKit build are two bundles, so they meet on the global. */
export function sharedApp(start: () => Promise<App>): Promise<App> {
  return ((globalThis as { [SHARED]?: Promise<App> })[SHARED] ??= start());
}
