// The same as in the API, which takes no session cookie.
export { exportResponse as GET } from '$lib/server/http/api/export';
