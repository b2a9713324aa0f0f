// All that a server without webhooks runs of them: a copy of an empty list.
import type { EventType } from '$lib/domain/webhooks/events';
import { hears, type Webhook } from '$lib/domain/webhooks/webhook';
import { startMirror } from '../../storage/mirror';
import { allWebhooks } from '../../storage/webhooks/webhooks';
import type { Services, Uses } from '../services';
import type { Dispatcher } from './dispatcher';

export type Needs = Uses<
  'config' | 'clock' | 'log' | 'metrics' | 'store' | 'blocks' | 'domains' | 'clicks' | 'vault'
>;

/** This process's copy of the webhooks that are on. */
export interface Listeners {
  /** Those of one workspace, or with null those of the whole server. */
  of(workspace: string | null, type: EventType): Webhook[];
  /** Those of the whole server and of this workspace. */
  about(workspace: string | null, type: EventType): Webhook[];
  /** Whether any hears of this, or without a type, whether any is on. */
  some(type?: EventType): boolean;
}

export async function startWebhooks(
  services: Needs,
): Promise<Services['webhooks'] & { stop(): Promise<void> }> {
  const { store, log, clicks } = services;
  let byOwner = new Map<string | null, Webhook[]>();
  let heard = new Set<EventType>();
  let loading: Promise<unknown> | undefined;
  let dispatcher: Promise<Dispatcher> | undefined;

  const listeners: Listeners = {
    of: (workspace, type) => byOwner.get(workspace)?.filter((each) => hears(each, type)) ?? [],
    about: (workspace, type) => [...new Set([null, workspace])].flatMap((owner) => listeners.of(owner, type)),
    some: (type) => (type ? heard.has(type) : heard.size > 0),
  };

  async function load(): Promise<void> {
    const on = (await allWebhooks(store)).filter(({ off }) => off === null);
    byOwner = new Map();
    for (const each of on) byOwner.set(each.workspace, [...(byOwner.get(each.workspace) ?? []), each]);
    heard = new Set(on.flatMap(({ events }) => events));
    if (!listeners.some()) return;
    dispatcher ??= import('./dispatcher').then(({ startDispatcher }) => startDispatcher(services, listeners));
    await dispatcher;
  }

  const mirror = await startMirror(store, log, store.keys.webhookChanges, () => {
    const loaded = load();
    loading = loaded.catch(() => {});
    return loaded;
  });

  clicks.onFlushed((_, tallies) => {
    if (listeners.some('links.clicked')) void dispatcher?.then((started) => started.addClicks(tallies));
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
