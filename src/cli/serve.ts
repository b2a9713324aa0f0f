import { adminTokenFile } from '$lib/server/platform/secrets/admin-key';
import { parseConfig, readEnvironment, type Config } from '$lib/server/platform/settings/config';
import { environmentWarnings } from '$lib/server/platform/settings/environment-warnings';
import { errorText } from '$lib/server/platform/errors';
import { say } from '$lib/server/platform/log';
import { tuneRuntime } from '$lib/server/platform/runtime';
import { linkToPrimary, type PrimaryLink } from '$lib/server/platform/workers/primary-link';

export interface ServeOptions {
  fastLane: boolean;
}

/**
 * Waits for a signal to stop. The listeners stay, because npm passes on the Ctrl-C that the terminal has already
 * delivered.
 */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
}

function announce(config: Config, url: string): void {
  if (config.ADMIN_TOKEN === undefined) {
    console.log(`The admin token, for /-/admin, is in ${adminTokenFile(config.DATA_DIR)}`);
  }
  console.log(`${config.SITE_NAME} is running at ${url}`);
}

async function serveAsWorker(primary: PrimaryLink, options: ServeOptions): Promise<void> {
  const stopped = stopSignal();
  try {
    const { serveRequests } = await import('./serve-requests');
    await serveRequests(parseConfig(process.env), { ...options, primary }, (url, app) =>
      Promise.race([stopped, primary.serving(url, app.metrics.registry)]),
    );
  } catch (error) {
    // The primary prints it, once for all workers.
    await primary.fail(errorText(error));
    process.exitCode = 1;
  } finally {
    primary.close();
  }
}

/** Runs as a single server, a primary or a worker. Each loads only its own code, which keeps the primary small. */
export async function serve(options: ServeOptions): Promise<void> {
  tuneRuntime();
  const primary = linkToPrimary();
  if (primary) return serveAsWorker(primary, options);

  const environment = readEnvironment();
  // Before anything that a cut value can make fail.
  for (const warning of environmentWarnings()) say(warning);
  const config = parseConfig(environment);
  const stopped = stopSignal();
  if (config.WORKERS > 1) {
    const { superviseWorkers } = await import('./supervise-workers');
    return superviseWorkers(config, { ...options, environment, stopped }, (url) => announce(config, url));
  }
  const { serveRequests } = await import('./serve-requests');
  await serveRequests(config, { ...options, primary }, (url) => {
    announce(config, url);
    return stopped;
  });
}
