export { iconResponse as GET } from '$lib/server/http/pages/brand-images';
