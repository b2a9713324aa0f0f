export { analyticsResponse as GET } from '$lib/server/http/api/analytics';
