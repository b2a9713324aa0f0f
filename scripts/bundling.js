// What the two server bundles take in of their libraries. Node keeps the text of all that it has loaded in memory.

/** Those that every server loads. Bundled, they lose their unused parts and comments. The rest load on first use. */
export const BUNDLED = [
  'zod',
  'redis',
  /^@redis\//,
  'cluster-key-slot',
  'prom-client',
  '@opentelemetry/api',
  'tdigest',
  'bintrees',
  'rate-limiter-flexible',
  'lru-cache',
  'ipaddr.js',
  '@fastify/proxy-addr',
  'mmdb-lib',
  'csv-stringify',
  'commander',
  'isbot',
];

const CLIENT = '@redis/client/dist/lib';
const LEAN = {
  '\0redis-metadata': 'exports.COMMAND_METADATA = {};',
  '\0rate-limiter-flexible': `exports.RateLimiterRedis = require('rate-limiter-flexible/lib/RateLimiterRedis.js');`,
  '\0redis': `exports.RedisClient = require('${CLIENT}/client/index.js').default;
    exports.ErrorReply = require('${CLIENT}/errors.js').ErrorReply;`,
  '\0redis-commands': `exports.__esModule = true;
    exports.default = { AUTH: require('${CLIENT}/commands/AUTH.js').default };`,
};

/**
 * Shrink sends raw commands over single connections. So of Redis's client it takes neither the cluster and the
 * modules, nor the methods for some 700 commands, which are 9 MB in memory. The handshake needs AUTH. Of the
 * rate limiter's twenty stores it takes one.
 * @returns {import('vite').Plugin}
 */
export function leanLibraries() {
  return {
    name: 'lean-libraries',
    apply: 'build',
    enforce: 'pre',
    resolveId(id, importer) {
      if (id === 'redis' || id === 'rate-limiter-flexible') return `\0${id}`;
      if (id === './command-metadata-data') return '\0redis-metadata';
      return id === '../commands' && importer?.includes(`${CLIENT}/client/`) ? '\0redis-commands' : null;
    },
    load: (id) => Reflect.get(LEAN, id),
  };
}

/** Names and lines stay, for stack traces. Text in ASCII takes half the memory. */
export const SERVER_OUTPUT = {
  charset: /** @type {const} */ ('ascii'),
  comments: { legal: true, annotation: false, jsdoc: false },
  minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
};
