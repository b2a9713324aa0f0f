import { error } from '@sveltejs/kit';
import { isNoticeKind, NOTICES } from '$lib/domain/visits/notices';
import { statusOf, type Failure } from '$lib/domain/result';

/** Ends a page with the notice for a failure, or else with its message. */
export function showNotice(failure: Failure): never {
  const { reason, message } = failure;
  if (isNoticeKind(reason)) error(NOTICES[reason].status, { message, notice: NOTICES[reason] });
  error(statusOf(failure), message);
}
