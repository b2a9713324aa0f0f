// Keeps this process's copy of the webhooks current, and loads the dispatcher when the first one is on.
import { startMirror } from '../../storage/mirror';
import { allWebhooks } from '../../storage/webhooks/webhooks';
import type { Services } from '../services';
import type { Dispatcher, Needs } from './dispatcher';
import { createListeners } from './listeners';

export async function startWebhooks(
  services: Needs,
): Promise<Services['webhooks'] & { stop(): Promise<void> }> {
  const { store, log, clicks } = services;
  const listeners = createListeners();
  let loading: Promise<unknown> | undefined;
  let dispatcher: Promise<Dispatcher> | undefined;

  async function load(): Promise<void> {
    listeners.replace(await allWebhooks(store));
    if (!listeners.some()) return;
    dispatcher ??= import('./dispatcher').then(({ startDispatcher }) => startDispatcher(services, listeners));
    await dispatcher;
  }

  const mirror = await startMirror(store, log, store.keys.webhookChanges, () => {
    const loaded = load();
    loading = loaded.catch(() => {});
    return loaded;
  });

  clicks.onFlushed((_, counters) => {
    if (listeners.some('links.clicked')) void dispatcher?.then((started) => started.addClicks(counters));
  });

  return {
    reload: mirror.reload,
    async announce(happening) {
      // Another process may have added a webhook a moment ago.
      await loading;
      if (listeners.some()) await (await dispatcher)?.announce(happening);
    },
    review: async (workspace) => (await import('./changes')).reviewWorkspace(services, workspace),
    async stop() {
      mirror.stop();
      await (await dispatcher)?.stop();
    },
  };
}
