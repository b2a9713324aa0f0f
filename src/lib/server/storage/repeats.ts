import type { Store } from './store';

/** What is kept of a request that may be sent again. */
export interface Attempt {
  /** Tells this request from another with the same key. */
  fingerprint: string;
  /** Empty while the request is at work. */
  sealedAnswer: string;
}

/** Takes the id for this attempt and gives null, or else gives the attempt that has it. */
export async function beginAttempt(
  { redis, keys }: Store,
  id: string,
  fingerprint: string,
  leaseSeconds: number,
): Promise<Attempt | null> {
  const options = ['NX', 'GET', 'EX', String(leaseSeconds)];
  const known = await redis.command<string | null>('SET', keys.repeat(id), fingerprint, ...options);
  if (known === null) return null;
  const [first = '', sealedAnswer = ''] = known.split(' ');
  return { fingerprint: first, sealedAnswer };
}

export async function finishAttempt(
  { redis, keys }: Store,
  id: string,
  { fingerprint, sealedAnswer }: Attempt,
  keepSeconds: number,
): Promise<void> {
  await redis.command('SET', keys.repeat(id), `${fingerprint} ${sealedAnswer}`, 'EX', String(keepSeconds));
}

export async function hasAttempt({ redis, keys }: Store, id: string): Promise<boolean> {
  return (await redis.command<number>('EXISTS', keys.repeat(id))) > 0;
}

export async function forgetAttempt({ redis, keys }: Store, id: string): Promise<void> {
  await redis.command('DEL', keys.repeat(id));
}
