export { answerShlink as fallback } from '$lib/server/http/adapters/shlink/endpoint';

export const trailingSlash = 'ignore';
