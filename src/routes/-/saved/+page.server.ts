import { mayCreateWorkspace, membershipFor } from '$lib/server/features/access/permissions';
import { currentWorkspace } from '$lib/server/http/pages/navigation';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = ({ locals: { app, caller } }) => ({
  keeping: {
    /** Where saved links can go without a new workspace. */
    target: membershipFor(caller, 'edit', caller.workspace) ? currentWorkspace(caller) : null,
    mayCreate: mayCreateWorkspace(app, caller) && caller.arrivedOn === null,
  },
});
