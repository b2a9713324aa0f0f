import { listActivity } from '$lib/server/features/changes/activity';
import { orNotice, pageWorkspace, partOf } from '$lib/server/http/pages/workspace-page';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = async ({ locals, url }) => {
  const { id, name } = await pageWorkspace({ locals, url });
  const all = orNotice(await listActivity(locals.app, locals.caller, { id }));
  const { skip, count } = partOf(url);
  return { name, entries: all.slice(skip, skip + count), part: { skip, count, total: all.length } };
};
