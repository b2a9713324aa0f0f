// Bounds what strangers can make Redis keep: for each address and hour, and for the store as a whole.
import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import { failure, type Failure } from '$lib/domain/result';
import { HOUR_MS } from '$lib/domain/time';
import { clientNetwork } from '$lib/domain/urls/hosts/address';
import { addToCount } from '../../storage/rates';
import type { Caller, Services } from '../services';
import { clientName } from './limit';
import { isStranger } from './permissions';

/** About what Redis needs for a key, or for a member of a sorted set, beside its text. */
const ENTRY_BYTES = 120;
/** Redis's allocator rounds a size up by as much as a quarter. */
const ROUNDING = 1.25;

const NEARLY_FULL: Failure = {
  ...failure(
    'nearly_full',
    phrase(
      'This server is nearly full, so for now it stores nothing new for anyone but its members. Ask its operator.',
    ),
  ),
  retryAfterSeconds: 600,
};

/** The most that Redis needs for these values, each as an entry of its own. */
export function bytesOf(...values: unknown[]): number {
  const sizes = values.map(
    (value) => Buffer.byteLength(JSON.stringify(value ?? null)) * ROUNDING + ENTRY_BYTES,
  );
  return Math.ceil(sizes.reduce((sum, size) => sum + size, 0));
}

/** Counts bytes that are kept whatever the budget says. It gives the refusal that the next ones will get. */
export async function charge(services: Services, caller: Caller, bytes: number): Promise<Failure | null> {
  const { config, store } = services;
  if (config.RATE_LIMITS === null || !isStranger(caller)) return null;
  const client = clientName(services, clientNetwork(caller.address));
  const { count, secondsLeft } = await addToCount(store, { kind: 'bytes', client, windowMs: HOUR_MS }, bytes);
  const allowed = LIMITS.strangerBytesPerHour * config.RATE_LIMITS;
  if (count <= allowed) return null;
  const message = phrase(
    'Too much from your address: the limit is {max} MB an hour. Try again in {minutes} min.',
    {
      max: String(Number((allowed / 2 ** 20).toPrecision(3))),
      minutes: Math.ceil(secondsLeft / 60),
    },
  );
  return { ...failure('rate_limited', message), retryAfterSeconds: secondsLeft };
}

/** Call this before storing something for a caller. It refuses a stranger who has no room left for these bytes. */
export async function requireRoom(
  services: Services,
  caller: Caller,
  bytes: number,
): Promise<Failure | null> {
  if (!isStranger(caller)) return null;
  if (await services.store.isNearlyFull()) return NEARLY_FULL;
  const refusal = await charge(services, caller, bytes);
  if (refusal) await charge(services, caller, -bytes);
  return refusal;
}
