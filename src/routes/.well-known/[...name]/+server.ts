// The type checker does not look into a folder that starts with a dot.
export { wellKnownResponse as GET } from '$lib/server/http/api/well-known';
