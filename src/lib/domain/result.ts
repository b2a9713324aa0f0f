import { phrase } from './languages/wording';

/** Every expected failure, with its HTTP status and short title. The reasons are part of the API. */
export const REASONS = {
  invalid_input: [400, 'Invalid input'],
  invalid_json: [400, 'Invalid JSON'],
  unknown_field: [400, 'Unknown field'],
  invalid_url: [400, 'Invalid URL'],
  private_url: [400, 'Private address'],
  own_url: [400, 'Already a short link'],
  blocked_url: [400, 'Blocked domain'],
  invalid_alias: [400, 'Invalid alias'],
  reserved_alias: [400, 'Reserved alias'],
  incomplete_backup: [400, 'Incomplete backup'],
  newer_backup: [400, 'Newer backup'],
  token_required: [401, 'Token required'],
  wrong_token: [401, 'Wrong token'],
  password_required: [401, 'Password required'],
  wrong_password: [401, 'Wrong password'],
  cross_site: [403, 'Cross-site form'],
  forbidden: [403, 'Not allowed'],
  not_found: [404, 'Not found'],
  expired: [404, 'Link expired'],
  method_not_allowed: [405, 'Method not allowed'],
  alias_taken: [409, 'Alias taken'],
  locked: [409, 'Link locked'],
  changed: [409, 'Link changed'],
  history_full: [409, 'Too many changes'],
  in_progress: [409, 'Still in progress'],
  checks_running: [409, 'Checks running'],
  import_running: [409, 'Import running'],
  reports_full: [409, 'Too many reports'],
  blocks_full: [409, 'Too many blocks'],
  domain_taken: [409, 'Domain already served'],
  domains_full: [409, 'Too many domains'],
  workspaces_full: [409, 'Too many workspaces'],
  keys_full: [409, 'Too many keys'],
  webhooks_full: [409, 'Too many webhooks'],
  last_owner: [409, 'Last owner'],
  has_links: [409, 'It still has links'],
  disabled: [410, 'Link disabled'],
  banned: [410, 'Link banned'],
  blocked: [410, 'Link blocked'],
  used_up: [410, 'Link used up'],
  precondition_failed: [412, 'Link changed since it was read'],
  too_large: [413, 'Too large'],
  key_reused: [422, 'Idempotency key reused'],
  rate_limited: [429, 'Too many requests'],
  internal: [500, 'Internal error'],
  unavailable: [503, 'Temporarily unavailable'],
  nearly_full: [503, 'Storage nearly full'],
  no_disk_space: [507, 'No disk space'],
} as const satisfies Record<string, readonly [status: number, title: string]>;

export type Reason = keyof typeof REASONS;

export interface Failure {
  ok: false;
  reason: Reason;
  /** A sentence that says what to do. */
  message: string;
  /** The request field at fault. */
  field?: string;
  retryAfterSeconds?: number;
}

export type Result<T> = { ok: true; value: T } | Failure;

export function success<T>(value: T): Result<T> {
  return { ok: true, value };
}

export function failure(reason: Reason, message: string, field?: string): Failure {
  return field === undefined ? { ok: false, reason, message } : { ok: false, reason, message, field };
}

export function statusOf({ reason }: Failure): number {
  return REASONS[reason][0];
}

export const NO_SUCH_LINK = failure('not_found', 'There is no link with this code. Check its spelling.');
export const NO_SUCH_ROUTE = failure('not_found', 'There is no such route in the API. /-/docs lists them.');
export const BUG = failure(
  'internal',
  phrase('Something went wrong on our side. The server’s log says what.'),
);
export const NO_ANSWER = failure(
  'unavailable',
  phrase('The server did not answer. Check your connection and try again.'),
);

export function failureBodyOf({ reason, message, field }: Failure): Record<string, string | undefined> {
  return { error: REASONS[reason][1], message, reason, field };
}
