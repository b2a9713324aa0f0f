// The API takes no cookies, so the page sends its file here, where a member's session counts.
export { importResponse as POST } from '$lib/server/http/api/import';
