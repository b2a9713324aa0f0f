import { z } from 'zod';
import { domainOfCode } from '$lib/domain/fields';
import { LIMITS } from '$lib/domain/limits';
import { MEMBER_ROLES, rolesWith } from '$lib/domain/workspaces/roles';
import { curlCommand } from './curl';
import { failureBody, failureResponses } from './failures';
import { refer, toJsonSchema } from './json-schema';
import { rateLimitText } from './rates';
import type { Answer, Route } from '../../operations/declaration';
import { tokenUse, type TokenUse } from './tokens';
import type { Content, JsonSchema, Operation, OperationResponse, Parameter } from './types';

type Components = Record<string, JsonSchema>;

const CODE = 'The link’s code or alias. Write a slash in it as %2F.';

const IDEMPOTENCY_KEY: Parameter = {
  name: 'Idempotency-Key',
  in: 'header',
  required: false,
  description: `A random text, such as a UUID. For ${LIMITS.idempotencySeconds / 3600} hours, the same call with the same key gives the first answer again and creates nothing.`,
  schema: { type: 'string', maxLength: LIMITS.idempotencyKeyLength },
};

const IF_MATCH: Parameter = {
  name: 'If-Match',
  in: 'header',
  required: false,
  description: 'The ETag of an earlier read or edit. If the link has been edited since, nothing changes.',
  schema: { type: 'string' },
};

function parameters({
  path,
  repeatable,
  conditional,
  params = {},
  query = z.object({}),
}: Route): Parameter[] {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']): Parameter => {
    return {
      name,
      in: 'path',
      required: true,
      description: params[name] ?? CODE,
      schema: { type: 'string' },
    };
  });
  const takesCode = /.\/\{code\}/.test(path);
  const { properties = {}, required = [] } = toJsonSchema(
    takesCode ? query.extend({ domain: domainOfCode }) : query,
    'input',
  );
  const inQuery = Object.entries(properties).map(([name, property]): Parameter => {
    const { description, ...schema } = property as JsonSchema;
    return { name, in: 'query', required: required.includes(name), description, schema };
  });
  return [
    ...inPath,
    ...inQuery,
    ...(repeatable ? [IDEMPOTENCY_KEY] : []),
    ...(conditional ? [IF_MATCH] : []),
  ];
}

function envelope(data: JsonSchema): JsonSchema {
  return {
    type: 'object',
    properties: { status: { type: 'string', const: 'success' }, data },
    required: ['status', 'data'],
    additionalProperties: false,
  };
}

function response(components: Components, answer: Answer): OperationResponse {
  const { description, data, json, media = [], headers } = answer;
  const content: Content = Object.fromEntries(media.map((type) => [type, {}]));
  if (data) content['application/json'] = { schema: envelope(refer(components, data, 'output')) };
  if (json) content['application/json'] = { schema: refer(components, json, 'output') };
  const described = Object.entries(headers ?? {}).map(([name, meaning]) => [
    name,
    { description: meaning, required: true, schema: { type: 'string' } },
  ]);
  return {
    description,
    ...(headers && { headers: Object.fromEntries(described) }),
    ...(Object.keys(content).length > 0 && { content }),
  };
}

function security(token: TokenUse | undefined): Operation['security'] {
  if (token === undefined) return [];
  const owner = token.of === 'owner' ? [{ manageToken: [] }] : [];
  return [
    ...(token.optional ? [{}] : []),
    ...owner,
    ...(token.right ? [{ workspaceKey: [] }] : []),
    { adminToken: [] },
  ];
}

/** Adds the named schemas that the route uses to `components`. */
export function toOperation(
  components: Components,
  route: Route & { id: string },
  tag: string,
  origin: string,
): Operation {
  const { id, summary, description, body, example } = route;
  const token = tokenUse(route);
  const right = token?.right;
  const rate = route.dispatches ? 'Limited by tool' : route.rate && rateLimitText(route.rate);
  const answers = Object.entries(route.answers).map(([status, each]) => [status, response(components, each)]);
  const sent = body && { schema: refer(components, body, 'input'), example: example?.body };
  return {
    operationId: id,
    tags: [tag],
    summary,
    description,
    security: security(token),
    parameters: parameters(route),
    ...(sent && { requestBody: { required: true, content: { 'application/json': sent } } }),
    ...(route.takesFile && { requestBody: { required: true, content: { 'application/octet-stream': {} } } }),
    responses: {
      ...failureResponses(route, refer(components, failureBody, 'output')),
      ...Object.fromEntries(answers),
    },
    ...(rate && { 'x-rate-limit': rate }),
    ...(right && { 'x-roles': right === 'any' ? [...MEMBER_ROLES] : rolesWith(right) }),
    'x-codeSamples': [{ lang: 'Shell', label: 'curl', source: curlCommand(route, origin) }],
  };
}
