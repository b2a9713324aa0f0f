export { logoResponse as GET } from '$lib/server/http/pages/brand-images';
