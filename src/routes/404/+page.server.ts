import { error } from '@sveltejs/kit';
import { NOTICES } from '$lib/domain/visits/notices';
import type { PageServerLoad } from './$types';

export const load: PageServerLoad = () => error(NOTICES.not_found.status, NOTICES.not_found.title);
