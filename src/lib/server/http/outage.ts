export { orUnavailable, UNAVAILABLE } from '../features/outage';
