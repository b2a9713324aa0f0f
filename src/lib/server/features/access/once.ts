import { setTimeout as sleep } from 'node:timers/promises';
import { phrase } from '$lib/domain/languages/wording';
import { LIMITS } from '$lib/domain/limits';
import { failure, type Result } from '$lib/domain/result';
import { clientNetwork } from '$lib/domain/urls/hosts/address';
import { isOutage } from '../../platform/errors';
import { seal, unseal } from '../../platform/secrets/seal';
import { beginAttempt, finishAttempt, forgetAttempt, hasAttempt } from '../../storage/repeats';
import { UNAVAILABLE } from '../outage';
import type { Caller, Services } from '../services';
import { bytesOf, charge, requireRoom } from './budget';
import { packAnswer, unpackAnswer } from './kept-answer';
import { holdsAll, rightsOf } from './permissions';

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

const SIGNED_OUT = failure(
  'token_required',
  phrase('This form was sent before, and the browser has lost a key or a sign-in since. Sign in again.'),
);

interface Repeatable {
  /** Known to the sender alone. It is never stored, and the answer cannot be read without it. */
  key: string;
  request: unknown;
  keepSeconds: number;
}

/** `rights` are those of the caller who was first given it. */
type Kept<T> = Result<T> & { rights?: string[] };

const idOf = ({ adminKey }: Services, key: string): string => adminKey.derive(`repeat id ${key}`);
const keyOfForm = (formKey: string, contents: unknown): string => JSON.stringify(['form', formKey, contents]);

/** Does the work once, on whichever process is first, and gives every repeat its success. A refusal is not kept. */
async function once<T>(
  services: Services,
  caller: Caller,
  { key, request, keepSeconds }: Repeatable,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  const { store, adminKey } = services;
  const id = idOf(services, key);
  const secret = adminKey.derive(`repeat seal ${key}`);
  const fingerprint = adminKey.derive(`repeat request ${JSON.stringify([key, request])}`);

  for (let polls = 0; ; polls++) {
    const earlier = await beginAttempt(store, id, fingerprint, LEASE_SECONDS);
    if (earlier === null) break;
    if (earlier.fingerprint !== fingerprint) return KEY_REUSED;
    if (earlier.sealedAnswer) {
      const { rights = [], ...kept } = unpackAnswer(unseal(secret, earlier.sealedAnswer), request) as Kept<T>;
      return holdsAll(caller, rights) ? kept : SIGNED_OUT;
    }
    if (polls === MAX_POLLS) return IN_PROGRESS;
    await sleep(POLL_MS);
  }

  async function keep(answer: Kept<T>): Promise<void> {
    const attempt = { fingerprint, sealedAnswer: seal(secret, packAnswer(answer, request)) };
    await finishAttempt(store, id, attempt, keepSeconds);
    await charge(services, caller, bytesOf([id, attempt]));
  }
  let result: Result<T> | undefined;
  try {
    return (result = await work());
  } finally {
    const noted = result?.ok ? keep({ ...result, rights: rightsOf(caller) }) : forgetAttempt(store, id);
    // Work that is done must reach its sender, tokens and all, even if it cannot be remembered.
    if (result === undefined || result === UNAVAILABLE) noted.catch(() => {});
    else await noted.catch(() => {});
  }
}

/**
 * For a page's form. The same form with other contents is a new request, and so is one without a key. Its
 * operations are not run again, so a repeat is answered only while the caller holds every right that it held.
 */
export function oncePerForm<T>(
  services: Services,
  caller: Caller,
  formKey: unknown,
  contents: unknown,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  if (typeof formKey !== 'string' || formKey.length < STRONG_KEY_LENGTH) return work();
  const key = keyOfForm(formKey, contents);
  return once(services, caller, { key, request: contents, keepSeconds: LIMITS.formRepeatSeconds }, work);
}

export function wasFormSent(services: Services, formKey: string, contents: unknown): Promise<boolean> {
  return hasAttempt(services.store, idOf(services, keyOfForm(formKey, contents)));
}

/** For work that is still done when there is no room to remember it, in Redis or in a stranger's budget. */
export function oncePerFormIfRoom<T>(
  services: Services,
  caller: Caller,
  formKey: unknown,
  contents: unknown,
  work: () => Promise<Result<T>>,
): Promise<Result<T>> {
  let working: Promise<Result<T>> | undefined;
  const workOnce = (): Promise<Result<T>> => (working ??= work());
  return requireRoom(services, caller, 0)
    .then((noRoom) => oncePerForm(services, caller, noRoom ? null : formKey, contents, workOnce))
    .catch((error: unknown) => (isOutage(error) ? workOnce() : Promise.reject(error)));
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
  return once(services, caller, { key, request, keepSeconds: LIMITS.idempotencySeconds }, work);
}
