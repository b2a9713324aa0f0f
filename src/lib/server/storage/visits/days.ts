// The day under which a counter is filed, and the key that its visitors are hashed with.
import { randomBytes } from 'node:crypto';
import { dayIn } from '$lib/domain/statistics/calendar';
import type { Store } from '../store';
import { readWorkspaces } from '../workspaces/workspaces';
import { QUARTER_MS, type Counter } from './counter';

/** A day, and another for clicks that an outage held up. */
const SALT_SECONDS = 2 * 24 * 3600;
const MAX_KEYS = 1000;

export interface Counting {
  /** The part of the visitors' key that Redis never sees. */
  secret: string;
  /** Where the days of a link without a workspace begin. */
  zone: string;
}

export interface Day {
  day: number;
  /** The day in the server's zone, under which the sums of the server and of the domains file the click. */
  serverDay: number;
  visitorKey: string;
}

/** Gives the function that finds each counter's day. Zones are read each time, so a new one holds from its next click. */
export function createDays(store: Store, counting: Counting): (counters: Counter[]) => Promise<Day[]> {
  const known = new Map<string, Day>();

  /** The salt is random and shared through Redis, where it expires. */
  async function readDay(zone: string, quarter: number): Promise<Day> {
    const day = dayIn(zone, quarter * QUARTER_MS);
    const fresh = randomBytes(16).toString('base64url');
    const stored = await store.redis.command<string | null>(
      'SET',
      store.keys.salt(day, zone),
      fresh,
      'NX',
      'GET',
      'EX',
      String(SALT_SECONDS),
    );
    return {
      day,
      serverDay: dayIn(counting.zone, quarter * QUARTER_MS),
      visitorKey: counting.secret + (stored ?? fresh),
    };
  }

  return async (counters) => {
    const ids = new Set(counters.map(({ link }) => link.workspace).filter((id) => id !== null));
    const zones = new Map<string | null, string | null>(
      (await readWorkspaces(store, [...ids])).map(({ workspace }) => [workspace.id, workspace.zone]),
    );
    const days: Day[] = [];
    for (const counter of counters) {
      // Late clicks must not bring back the sum of a workspace that has been deleted, since nothing would remove it.
      if (counter.link.workspace !== null && !zones.has(counter.link.workspace))
        counter.link = { ...counter.link, workspace: null };
      const { link, quarter } = counter;
      const zone = zones.get(link.workspace) ?? counting.zone;
      const name = `${quarter} ${zone}`;
      let day = known.get(name);
      if (day === undefined) {
        // No key outlasts its quarter by much.
        for (const other of known.keys())
          if (parseInt(other) < quarter - 1 || known.size >= MAX_KEYS) known.delete(other);
        known.set(name, (day = await readDay(zone, quarter)));
      }
      days.push(day);
    }
    return days;
  };
}
