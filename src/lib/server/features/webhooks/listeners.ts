import type { EventType } from '$lib/domain/webhooks/events';
import { hears, type Webhook } from '$lib/domain/webhooks/webhook';

/** This process's copy of the webhooks that are on. */
export interface Listeners {
  /** Those of one workspace, or with null those of the whole server. */
  of(workspace: string | null, type: EventType): Webhook[];
  /** Those of the whole server and of this workspace. */
  about(workspace: string | null, type: EventType): Webhook[];
  /** Whether any hears of this, or without a type, whether any is on. */
  some(type?: EventType): boolean;
}

export function createListeners(): Listeners & { replace(webhooks: Webhook[]): void } {
  let byOwner = new Map<string | null, Webhook[]>();
  let heard = new Set<EventType>();

  const of: Listeners['of'] = (workspace, type) =>
    byOwner.get(workspace)?.filter((each) => hears(each, type)) ?? [];

  return {
    of,
    about: (workspace, type) => [...new Set([null, workspace])].flatMap((owner) => of(owner, type)),
    some: (type) => (type ? heard.has(type) : heard.size > 0),
    replace(webhooks) {
      const on = webhooks.filter(({ off }) => off === null);
      byOwner = new Map();
      for (const each of on) byOwner.set(each.workspace, [...(byOwner.get(each.workspace) ?? []), each]);
      heard = new Set(on.flatMap(({ events }) => events));
    },
  };
}
