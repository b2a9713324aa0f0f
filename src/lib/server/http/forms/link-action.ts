import type { RequestEvent } from '@sveltejs/kit';
import { success, type Result } from '$lib/domain/result';
import { onDomain } from '../../features/origins';
import type { Caller, Services } from '../../features/services';
import { answerForm, type TypedFields } from './form-action';

/** Runs the form of a list's row, which names its link by `code` and `ownDomain`. */
export function answerLinkForm(
  event: RequestEvent,
  act: (app: Services, caller: Caller, code: string, typed: TypedFields) => Promise<Result<{ code: string }>>,
  describe: (label: string) => string,
): ReturnType<typeof answerForm> {
  const { app } = event.locals;
  return answerForm(
    event,
    async (typed) => {
      const caller = onDomain(app, event.locals.caller, typed.ownDomain);
      const done = await act(app, caller, typed.code ?? '', typed);
      return done.ok ? success(`${caller.ownDomain ?? ''}/${done.value.code}`) : done;
    },
    describe,
  );
}
