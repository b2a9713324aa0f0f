export { goToProvider as GET } from '$lib/server/http/sessions/provider-sign-in';
