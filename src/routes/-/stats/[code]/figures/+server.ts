// The same as in the API, which takes no session cookie.
export { GET } from '../../../../api/v1/stats/[code]/+server';
