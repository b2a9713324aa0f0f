import fc from 'fast-check';
import type { JsonSchema } from '../../../src/lib/server/http/openapi/types';

const AWKWARD = [
  ...['', ' ', '.', '..', '-', '+', '*', '{a}', '\0', '\r\n', '\ud800', '\u202e', '🙂', 'İ', 'e\u0301'],
  ...['__proto__', 'constructor', 'toString', 'null', 'true', 'on', 'custom', 'NaN', '-1', '1e999', '60'],
  ...['2030-01-01T12:00', '2030-02-30T00:00:00Z', '0000-01-01T00:00:00+23:59', '9999-12-31T23:59:59Z'],
  ...['Europe/Berlin', '<script>', '"', "'", '\\', 'x'.repeat(300)],
];
const BROKEN_ESCAPES = [
  '%',
  '%2',
  '%zz',
  '%00',
  '%0d%0a',
  '%2F',
  '%25',
  '%2e%2e',
  '%c0%af',
  '%ed%a0%80',
  '%ff',
];
const PATH_PARTS = ['/', '//', ';', '+', ':::69', '.png', '/__data.json', '/__route.js', '#', '@'];
const HEADER_NAMES =
  `accept accept-encoding accept-language authorization content-type content-encoding cookie
  host if-none-match origin purpose range referer sec-fetch-site user-agent x-forwarded-for x-forwarded-host
  x-forwarded-proto x-real-ip x-sveltekit-action`.split(/\s+/);
const HEADER_VALUES = [
  ...[
    '',
    'true',
    'null',
    '*/*',
    'application/json',
    'text/html;q=x',
    'multipart/form-data',
    'gzip',
    'prefetch',
  ],
  ...['Bearer', 'Bearer \xff', 'bytes=9-1', '[::1', '::ffff:', 'a:99999', 'http://', 'a=%', ',,,', 'https'],
];

const oneOf = <T>(values: readonly T[]) => fc.constantFrom(...values);

export const oddText = fc.oneof(oneOf(AWKWARD), fc.string({ unit: 'binary', maxLength: 12 }), fc.string());

const escaped = oddText.map((text) => encodeURIComponent(Buffer.from(text).toString()));

/** Goes into a path or a query as it is. It holds no `?`, `&` or `=`, so it cannot add a parameter. */
export const oddUrlPart = fc
  .array(fc.oneof(escaped, oneOf(BROKEN_ESCAPES), oneOf(PATH_PARTS)), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join(''));

export const oddHeaders = fc.dictionary(
  oneOf(HEADER_NAMES),
  fc.oneof(oneOf(HEADER_VALUES), fc.string({ maxLength: 20 })),
  { maxKeys: 2 },
);

/** Unshorten connects to what it is given, so an address either names no host or is on `origin`. */
export function oddAddress(origin: string): fc.Arbitrary<string> {
  const hostless = oneOf(['', 'http://', 'https://[', 'javascript:void(0)', 'two words', '%']);
  const local = oddText.map((text) => `${origin}/${text}`);
  return fc.oneof({ weight: 1, arbitrary: hostless }, { weight: 4, arbitrary: local });
}

export const isAddressField = (name: string) => /url/i.test(name);

/** Mostly of the type that the schema asks for, so that it gets past the first check. */
export function oddValue(schema: JsonSchema, name: string, origin: string): fc.Arbitrary<unknown> {
  const wrong = isAddressField(name) ? oneOf([[], {}]) : fc.jsonValue({ maxDepth: 2 });
  return fc.oneof(
    { weight: 1, arbitrary: wrong },
    { weight: 9, arbitrary: typedValue(schema, name, origin) },
  );
}

function typedValue(schema: JsonSchema, name: string, origin: string): fc.Arbitrary<unknown> {
  const { anyOf, oneOf: exclusive, type, properties = {}, required = [], items = {} } = schema;
  const variants =
    anyOf ?? exclusive ?? (Array.isArray(type) ? type.map((one) => ({ ...schema, type: one })) : null);
  if (variants) return fc.oneof(...variants.map((variant) => typedValue(variant, name, origin)));
  if (schema.enum) return oneOf(schema.enum);
  if (type === 'null') return fc.constant(null);
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer')
    return fc.oneof(fc.nat(1000), oneOf([schema.minimum, schema.maximum, 0.5, 2 ** 53]));
  if (type === 'array') return fc.array(oddValue(items as JsonSchema, name, origin), { maxLength: 3 });
  if (type !== 'object') return isAddressField(name) ? oddAddress(origin) : oddText;

  const fields = Object.fromEntries(
    Object.entries(properties).map(([key, field]) => [key, oddValue(field as JsonSchema, key, origin)]),
  );
  // A few optional fields at a time: with all of them, one would always be refused.
  const optional = Object.keys(fields).filter((key) => !required.includes(key));
  return fc
    .subarray(optional, { maxLength: Math.min(3, optional.length) })
    .chain((chosen) =>
      fc.record(Object.fromEntries([...required, ...chosen].map((key) => [key, fields[key]!]))),
    );
}
