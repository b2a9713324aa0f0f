// Nothing runs when a link expires, so a cursor in Redis follows the clock through the expiry times.
import { hash } from 'node:crypto';
import type { Link } from '$lib/domain/links/link';
import { MINUTE_MS, SECOND_MS } from '$lib/domain/time';
import { refOf } from '$lib/domain/urls/ref';
import { linksOf } from '../../storage/links/lists/link-index';
import { readClicks } from '../../storage/links/read-links';
import {
  correctMarks,
  expiringBetween,
  inExpiryTurn,
  moveExpiryCursor,
  readExpiryCursor,
} from '../../storage/webhooks/expiries';
import type { Uses } from '../services';
import type { Listeners } from './listeners';
import { linkMessages } from './messages';
import type { Sender } from './sender';

type Needs = Uses<'config' | 'clock' | 'store' | 'blocks' | 'domains'>;

/** Lets an edit that was begun before the expiry land. */
const LAG_MS = SECOND_MS;
const LINKS_AT_ONCE = 100;

async function tellOfExpiry(
  services: Needs,
  listeners: Listeners,
  sender: Sender,
  link: Link,
): Promise<void> {
  const at = link.expiresAt ?? 0;
  const webhooks = listeners.about(link.workspace, 'link.ended').filter(({ endsFrom }) => endsFrom <= at);
  if (webhooks.length === 0) return;
  // The same on every process, since a page is told again if its teller dies.
  const id = `msg_${hash('sha256', `${link.id} ${at}`).slice(0, 24)}`;
  const clicks = await readClicks(services.store, refOf(link));
  const messages = linkMessages(services, webhooks, { id, at }, 'link.ended', { link, clicks });
  await Promise.all(messages.map((each) => sender.queue(...each)));
}

/** Queues `link.ended` for a page of the links that have expired since the last call, and says whether more have. */
export async function tellOfExpiries(
  services: Needs,
  listeners: Listeners,
  sender: Sender,
): Promise<boolean> {
  const { store, clock } = services;
  const to = clock() - LAG_MS;
  const from = await readExpiryCursor(store);
  // While nothing expires, nothing is written but once a minute.
  if (to - from < MINUTE_MS && (await expiringBetween(store, from, to)).entries.length === 0) return false;

  let hasMore = false;
  await inExpiryTurn(store, async () => {
    const cursor = await readExpiryCursor(store);
    if (cursor >= to) return;
    const { entries, reached } = await expiringBetween(store, cursor, to);
    while (entries.length > 0) {
      const links = (await linksOf(store, entries.splice(0, LINKS_AT_ONCE))).filter((link) => link !== null);
      const isDue = ({ expiresAt }: Link): boolean => expiresAt !== null && expiresAt <= reached;
      await Promise.all([
        correctMarks(
          store,
          links.filter((link) => !isDue(link)),
        ),
        ...links.filter(isDue).map((link) => tellOfExpiry(services, listeners, sender, link)),
      ]);
    }
    await moveExpiryCursor(store, reached);
    hasMore = reached < to;
  });
  return hasMore;
}
