export const EVENTS = [
  'link.created',
  'link.updated',
  'link.deleted',
  'link.ended',
  'link.broken',
  'link.reported',
  'links.clicked',
  'import.finished',
] as const;
export type EventType = (typeof EVENTS)[number];

export const EVENT_WORDS: Record<EventType | 'ping', string> = {
  'link.created': 'A link was made',
  'link.updated': 'A link was edited, switched or banned',
  'link.deleted': 'A link was deleted',
  'link.ended': 'A link expired or was used up',
  'link.broken': 'A check found a destination broken',
  'link.reported': 'A visitor reported a link',
  'links.clicked': 'Clicks, summed for each link',
  'import.finished': 'An import has finished',
  ping: 'Someone sent a test',
};

/** Reports are for the admin alone. */
export function eventsFor(workspace: string | null): EventType[] {
  return EVENTS.filter((type) => workspace === null || type !== 'link.reported');
}

export const OFF_REASONS = ['by_hand', 'failing', 'gone', 'untrusted'] as const;
export type OffReason = (typeof OFF_REASONS)[number];
