export { importResponse as POST } from '$lib/server/http/api/import';
