import type { OpenApiDocument, Operation, OperationResponse } from '$lib/server/http/openapi/types';
import { REASONS } from '$lib/domain/result';
import { fieldRow, fieldRows, typeName, type FieldRow, type Schemas } from './fields';

export interface Call {
  id: string;
  method: string;
  path: string;
  summary: string;
  description: string;
  /** The token that it takes, and its rate limit. */
  terms: string[];
  inputs: { title: string; rows: FieldRow[] }[];
  answers: { status: string; description: string; form: string; rows: FieldRow[] }[];
  failures: { status: string; reasons: string[] }[];
  curl: string;
}

/** The OpenAPI document, in the order and the words in which the page shows it. */
export interface Reference {
  origin: string;
  introduction: string[];
  tokens: { name: string; description: string }[];
  failureFields: FieldRow[];
  reasons: { reason: string; status: number; title: string }[];
  rateLimits: OpenApiDocument['x-rate-limits'];
  subjects: { id: string; name: string; description: string; calls: Call[] }[];
}

const TOKEN_NAMES: Record<string, string> = { manageToken: 'Manage token', adminToken: 'Admin token' };

function tokenTerm({ security }: Operation): string {
  const [scheme] = security.flatMap(Object.keys);
  if (scheme === undefined) return 'No token';
  const optional = security.some((way) => Object.keys(way).length === 0);
  return `${TOKEN_NAMES[scheme]} ${optional ? 'optional' : 'required'}`;
}

function toAnswer(schemas: Schemas, status: string, response: OperationResponse): Call['answers'][number] {
  const { description, content = {} } = response;
  const body = content['application/json']?.schema;
  const data = body?.properties?.data;
  const forms = Object.keys(content).map((type) => {
    if (type !== 'application/json') return type;
    return data ? 'In the envelope’s `data`' : `JSON ${typeName(schemas, body)}`;
  });
  return { status, description, form: forms.join(', '), rows: fieldRows(schemas, data ?? body) };
}

function toCall(schemas: Schemas, path: string, method: string, operation: Operation): Call {
  const { operationId, summary, description, parameters, requestBody } = operation;
  const parametersIn = (place: string): FieldRow[] =>
    parameters
      .filter((each) => each.in === place)
      .map((each) =>
        fieldRow(schemas, each.name, { ...each.schema, description: each.description }, each.required),
      );
  const responses = Object.entries(operation.responses);
  return {
    id: operationId,
    method: method.toUpperCase(),
    path,
    summary,
    description,
    terms: [tokenTerm(operation), operation['x-rate-limit'] ?? 'No rate limit'],
    inputs: [
      { title: 'Path', rows: parametersIn('path') },
      { title: 'Query', rows: parametersIn('query') },
      { title: 'Headers', rows: parametersIn('header') },
      { title: 'Body', rows: fieldRows(schemas, requestBody?.content['application/json']?.schema) },
    ].filter(({ rows }) => rows.length > 0),
    answers: responses
      .filter(([, response]) => !response['x-reasons'])
      .map(([status, response]) => toAnswer(schemas, status, response)),
    failures: responses.flatMap(([status, { 'x-reasons': reasons }]) => (reasons ? { status, reasons } : [])),
    curl: operation['x-codeSamples'][0]?.source ?? '',
  };
}

export function toReference(document: OpenApiDocument): Reference {
  const { schemas, securitySchemes } = document.components;
  const callsOf = (tag: string): Call[] =>
    Object.entries(document.paths).flatMap(([path, operations]) =>
      Object.entries(operations)
        .filter(([, { tags }]) => tags.includes(tag))
        .map(([method, operation]) => toCall(schemas, path, method, operation)),
    );
  return {
    origin: document.servers[0]?.url ?? '',
    introduction: document.info.description.split('\n\n'),
    tokens: Object.entries(securitySchemes).map(([scheme, { description }]) => ({
      name: TOKEN_NAMES[scheme] ?? scheme,
      description,
    })),
    // The reasons have a table of their own.
    failureFields: fieldRows(schemas, schemas.Failure).map((row) => ({ ...row, limits: '' })),
    reasons: Object.entries(REASONS)
      .map(([reason, [status, title]]) => ({ reason, status, title }))
      .sort((one, other) => one.status - other.status),
    rateLimits: document['x-rate-limits'],
    subjects: document.tags.map(({ name, description }) => ({
      id: `subject-${name.toLowerCase().replaceAll(' ', '-')}`,
      name,
      description,
      calls: callsOf(name),
    })),
  };
}
