import { setTimeout as sleep } from 'node:timers/promises';
import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import { failure, type Result } from '$lib/domain/result';
import { clientNetwork } from '$lib/domain/urls/hosts/address';
import { isOutage } from '../../platform/errors';
import { seal, unseal } from '../../platform/secrets/seal';
import { beginAttempt, finishAttempt, forgetAttempt } from '../../storage/repeats';
import { UNAVAILABLE } from '../outage';
import type { Caller, Services } from '../services';

/** After this, a request whose process died may be run again. */
const LEASE_SECONDS = 30;
const POLL_MS = 50;
const MAX_POLLS = 200;
/** A key as long as a UUID is taken to be unguessable. */
const STRONG_KEY_LENGTH = 32;

const KEY_REUSED = failure(
  'key_reused',
  'This Idempotency-Key was used for another request. Send a new key with each new request.',
  'Idempotency-Key',
);
const IN_PROGRESS = failure(
  'in_progress',
  phrase('This was sent before, and is still being worked on. Try again in a few seconds.'),
);

interface Repeatable {
  /** Known to the sender alone. It is never stored, and the answer cannot be read without it. */
  key: string;
  request: unknown;
  keepSeconds: number;
}

/** Does the work once, on whichever process is first, and gives every repeat its success. A refusal is not kept. */
async function once<T>(
  { store, adminKey }: Services,
  { key, request, keepSeconds }: Repeatable,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  const id = adminKey.derive(`repeat id ${key}`);
  const secret = adminKey.derive(`repeat seal ${key}`);
  const fingerprint = adminKey.derive(`repeat request ${JSON.stringify([key, request])}`);

  for (let polls = 0; ; polls++) {
    const earlier = await beginAttempt(store, id, fingerprint, LEASE_SECONDS);
    if (earlier === null) break;
    if (earlier.fingerprint !== fingerprint) return KEY_REUSED;
    if (earlier.sealedAnswer) return JSON.parse(unseal(secret, earlier.sealedAnswer)) as Result<T>;
    if (polls === MAX_POLLS) return IN_PROGRESS;
    await sleep(POLL_MS);
  }

  let result: Result<T> | undefined;
  try {
    return (result = await work());
  } finally {
    const noted = result?.ok
      ? finishAttempt(
          store,
          id,
          { fingerprint, sealedAnswer: seal(secret, JSON.stringify(result)) },
          keepSeconds,
        )
      : forgetAttempt(store, id);
    // Work that is done must reach its sender, tokens and all, even if it cannot be remembered.
    if (result === undefined || result === UNAVAILABLE) noted.catch(() => {});
    else await noted.catch(() => {});
  }
}

/** For a page's form. The same form with other contents is a new request, and so is one without a key. */
export function oncePerForm<T>(
  services: Services,
  formKey: unknown,
  contents: unknown,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  if (typeof formKey !== 'string' || formKey.length < STRONG_KEY_LENGTH) return work();
  const key = JSON.stringify(['form', formKey, contents]);
  return once(services, { key, request: null, keepSeconds: LIMITS.formRepeatSeconds }, work);
}

/** For work that a full Redis still does, although it has no room to remember it. */
export function oncePerFormIfRoom<T>(
  services: Services,
  formKey: unknown,
  contents: unknown,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  let working: Promise<Result<T>> | undefined;
  const workOnce = (): Promise<Result<T>> => (working ??= work());
  return oncePerForm(services, formKey, contents, workOnce).catch((error: unknown) =>
    isOutage(error) ? workOnce() : Promise.reject(error),
  );
}

/** For a program's `Idempotency-Key`. Each token has keys of its own, and a short key holds for one client. */
export async function oncePerKey<T>(
  services: Services,
  caller: Caller,
  given: string,
  request: unknown,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  if (given.length > LIMITS.idempotencyKeyLength) {
    return failure(
      'invalid_input',
      `Idempotency-Key must have at most ${LIMITS.idempotencyKeyLength} characters.`,
      'Idempotency-Key',
    );
  }
  const client = caller.admin || given.length >= STRONG_KEY_LENGTH ? null : clientNetwork(caller.address);
  const key = JSON.stringify(['api', given, caller.token, client]);
  return once(services, { key, request, keepSeconds: LIMITS.idempotencySeconds }, work);
}
