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
  'lru-cache',
  'ipaddr.js',
  '@fastify/proxy-addr',
  'mmdb-lib',
  'csv-stringify',
  'commander',
  'isbot',
];

/** Names and lines stay, for stack traces. Text in ASCII takes half the memory. */
export const SERVER_OUTPUT = {
  charset: /** @type {const} */ ('ascii'),
  comments: { legal: true, annotation: false, jsdoc: false },
  minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
};
