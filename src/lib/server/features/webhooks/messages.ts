// From what has happened to the messages that tell of it, and who gets each.
import { linkState, type Link } from '$lib/domain/links/link';
import { refOf } from '$lib/domain/urls/ref';
import type { EventType } from '$lib/domain/webhooks/events';
import type { Happening, Message, Webhook } from '$lib/domain/webhooks/webhook';
import { readClicks } from '../../storage/links/read-links';
import { toOwnerView } from '../links/views';
import { NOBODY, type Uses } from '../services';
import { messageOf } from './attempt';
import type { Listeners } from './listeners';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains'>;

export type Addressed = [webhookId: string, message: Message];

/** What stays the same however often an event is queued. */
export interface Stamp {
  id: string;
  at: number;
}

export function linkMessages(
  services: Needs,
  webhooks: Webhook[],
  { id, at }: Stamp,
  type: EventType,
  { link, clicks, ...more }: { link: Link; clicks: number; reason?: string },
): Addressed[] {
  return webhooks.map((webhook) => {
    const origin = services.config.ORIGIN ?? webhook.origin;
    const caller = { ...NOBODY, origin, arrivedOn: null, ownDomain: null, address: '' };
    return [webhook.id, messageOf(id, type, at, { ...toOwnerView(services, caller, link, clicks), ...more })];
  });
}

async function editMessages(
  services: Needs,
  listeners: Listeners,
  stamp: Stamp,
  before: Link,
  link: Link,
): Promise<Addressed[]> {
  const told: [EventType, Webhook[], Link][] = [];
  if (link.workspace === before.workspace)
    told.push(['link.updated', listeners.about(link.workspace, 'link.updated'), link]);
  else {
    // To a workspace, a link that moves comes or goes. The one that it leaves does not learn where to.
    told.push(['link.updated', listeners.of(null, 'link.updated'), link]);
    if (link.workspace) told.push(['link.created', listeners.of(link.workspace, 'link.created'), link]);
    if (before.workspace) told.push(['link.deleted', listeners.of(before.workspace, 'link.deleted'), before]);
  }
  const hearOfEnd = link.maxClicks === before.maxClicks ? [] : listeners.about(link.workspace, 'link.ended');
  if (hearOfEnd.length === 0 && told.every(([, webhooks]) => webhooks.length === 0)) return [];

  const clicks = await readClicks(services.store, refOf(link));
  const isUsedUp = (each: Link): boolean => linkState(each, stamp.at, clicks) === 'used_up';
  if (isUsedUp(link) && !isUsedUp(before)) told.push(['link.ended', hearOfEnd, link]);
  return told.flatMap(([type, webhooks, shown], index) =>
    linkMessages(services, webhooks, { ...stamp, id: stamp.id + index }, type, { link: shown, clicks }),
  );
}

/** It asks Redis nothing unless some webhook hears of it. */
export async function messagesAbout(
  services: Needs,
  listeners: Listeners,
  stamp: Stamp,
  happening: Happening,
): Promise<Addressed[]> {
  const { type } = happening;
  if (type === 'import.finished') {
    const { workspace, totals } = happening;
    const message = messageOf(stamp.id, type, stamp.at, { workspace, ...totals });
    return listeners.about(workspace, type).map(({ id }) => [id, message]);
  }
  const { link } = happening;
  if (type === 'link.updated') return editMessages(services, listeners, stamp, happening.before, link);
  if (type !== 'link.reported') {
    const webhooks = listeners.about(link.workspace, type);
    return linkMessages(services, webhooks, stamp, type, { link, clicks: happening.clicks });
  }
  const webhooks = listeners.of(null, type);
  const clicks = webhooks.length === 0 ? 0 : await readClicks(services.store, refOf(link));
  return linkMessages(services, webhooks, stamp, type, { link, clicks, reason: happening.reason });
}
