import type { RequestEvent } from '@sveltejs/kit';
import type { MissingLinks } from '$lib/domain/transfer/missing';
import { dismissMissing, listMissing } from '../../features/transfer/missing';
import { answerForm } from '../forms/form-action';

export async function missingCodes({ locals: { app, caller } }: RequestEvent): Promise<MissingLinks> {
  const missing = await listMissing(app, caller, {});
  return missing.ok ? missing.value : { links: [], total: 0 };
}

export function answerDismiss(event: RequestEvent): ReturnType<typeof answerForm> {
  const { app, caller } = event.locals;
  return answerForm(
    event,
    () => dismissMissing(app, caller, {}),
    () => 'The missing codes are dismissed.',
  );
}
