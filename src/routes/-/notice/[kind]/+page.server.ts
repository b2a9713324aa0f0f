import { error } from '@sveltejs/kit';
import { isNoticeKind, NOTICES } from '$lib/domain/visits/notices';
import type { PageServerLoad } from './$types';

// This HTML is served at other paths, where the client router would take it for another page.
export const csr = false;

export const load: PageServerLoad = ({ params }) => {
  if (!isNoticeKind(params.kind)) error(404, NOTICES.not_found.title);
  return { notice: NOTICES[params.kind] };
};
