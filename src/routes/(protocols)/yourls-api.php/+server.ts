export { answerYourls as fallback } from '$lib/server/http/adapters/yourls/endpoint';

export const trailingSlash = 'ignore';
