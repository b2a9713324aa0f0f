export { answerKutt as fallback } from '$lib/server/http/adapters/kutt/endpoint';

export const trailingSlash = 'ignore';
