export { comeFromProvider as GET } from '$lib/server/http/forms/provider-sign-in';
