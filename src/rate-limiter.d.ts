// The library's manual offers this import, which leaves its twenty other stores out, but it ships no types for it.
declare module 'rate-limiter-flexible/lib/RateLimiterRedis.js' {
  export { RateLimiterRedis as default } from 'rate-limiter-flexible';
}
