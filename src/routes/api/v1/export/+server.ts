export { exportResponse as GET } from '$lib/server/http/api/export';
