export { changeResponse as POST } from '$lib/server/http/pages/changes-page';
