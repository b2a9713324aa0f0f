import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { openApiDocument } from '../../../src/lib/server/http/openapi/document';
import type { JsonSchema, Operation, OperationResponse } from '../../../src/lib/server/http/openapi/types';
import type { Reply } from './http';

/** What /openapi.json serves, apart from the origin. A test holds the two together. */
export const DOCUMENT = openApiDocument('http://127.0.0.1', 'Shrink');

const ajv = new Ajv2020({ allowUnionTypes: true, keywords: ['components'] });
addFormats(ajv);
const checks = new Map<JsonSchema, ReturnType<typeof ajv.compile>>();

const NO_ROUTE: OperationResponse = {
  description: 'What the API answers where it has no such route or method.',
  content: { 'application/json': { schema: { $ref: '#/components/schemas/Failure' } } },
  'x-reasons': ['not_found', 'method_not_allowed'],
};

/** The most literal path first, as OpenAPI matches them. */
const TEMPLATES = Object.entries(DOCUMENT.paths)
  .map(([path, operations]) => {
    const literals = path.split(/\{\w+\}/);
    const escaped = literals.map((literal) => literal.replace(/[.+]/g, '\\$&'));
    return {
      operations,
      pattern: new RegExp(`^${escaped.join('[^/]+')}$`),
      weight: literals.join('').length,
    };
  })
  .sort((one, other) => other.weight - one.weight);

function isDecodable(pathname: string): boolean {
  try {
    decodeURIComponent(pathname);
    return true;
  } catch {
    return false;
  }
}

function operationFor(method: string, pathname: string): Operation | undefined {
  // A path whose percent-encoding is broken names no route.
  if (!isDecodable(pathname)) return undefined;
  const key = method === 'HEAD' ? 'get' : method.toLowerCase();
  return TEMPLATES.find(({ pattern, operations }) => key in operations && pattern.test(pathname))?.operations[
    key
  ];
}

function bodyViolation(schema: JsonSchema, body: unknown): string | null {
  const check = checks.get(schema) ?? ajv.compile({ ...schema, components: DOCUMENT.components });
  checks.set(schema, check);
  if (check(body)) return null;
  return check
    .errors!.map((each) => `body${each.instancePath} ${each.message} ${JSON.stringify(each.params)}`)
    .join('; ');
}

function responseViolation(response: OperationResponse, method: string, reply: Reply): string | null {
  const missing = Object.keys(response.headers ?? {}).find((name) => !(name.toLowerCase() in reply.headers));
  if (missing) return `the header ${missing} is missing`;
  if (method === 'HEAD') return null;
  if (!response.content) return reply.text === '' ? null : 'no body is documented';

  const type = reply.headers['content-type']?.split(';')[0] ?? 'none';
  const content = response.content[type];
  if (!content) return `the content type ${type} is not documented`;
  const reasons = response['x-reasons'];
  if (reasons && !reasons.includes(reply.body?.reason))
    return `the reason ${reply.body?.reason} is not documented`;
  return content.schema ? bodyViolation(content.schema, reply.body) : null;
}

/** How an answer departs from the OpenAPI document, or null. Pages and preflights are not its subject. */
export function contractViolation(method: string, path: string, reply: Reply): string | null {
  const pathname = path.split('?')[0]!;
  const operation = operationFor(method, pathname);
  if (operation) {
    const response = operation.responses[reply.status];
    return response ? responseViolation(response, method, reply) : 'this status is not documented';
  }
  if (method === 'OPTIONS' || !/^\/api(\/|$)/.test(pathname)) return null;
  return [404, 405].includes(reply.status)
    ? responseViolation(NO_ROUTE, method, reply)
    : 'this route is not documented';
}

export function assertMatchesContract(method: string, path: string, reply: Reply): Reply {
  const fault = contractViolation(method, path, reply);
  if (fault === null) return reply;
  throw new Error(
    `${method} ${path.slice(0, 200)} answered ${reply.status}, against the route table in ` +
      `src/lib/server/operations: ${fault}.\n${reply.text.slice(0, 500)}`,
  );
}
