import type { z } from 'zod';
import type { Reason } from '$lib/domain/result';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export type Content = Record<string, { schema?: JsonSchema; example?: unknown }>;

export interface Parameter {
  name: string;
  in: 'path' | 'query' | 'header';
  required: boolean;
  description?: string;
  schema: JsonSchema;
}

export interface OperationResponse {
  description: string;
  headers?: Record<string, { description: string; required: boolean; schema: JsonSchema }>;
  content?: Content;
  /** The reasons that a failure of this status can give here. */
  'x-reasons'?: Reason[];
}

export interface Operation {
  operationId: string;
  tags: string[];
  summary: string;
  description: string;
  security: Record<string, never[]>[];
  parameters: Parameter[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, OperationResponse>;
  'x-rate-limit'?: string;
  /** The roles whose keys it takes. */
  'x-roles'?: string[];
  'x-codeSamples': { lang: string; label: string; source: string }[];
}

/** The part of OpenAPI 3.1 that Shrink writes. */
export interface OpenApiDocument {
  openapi: string;
  info: {
    title: string;
    version: string;
    description: string;
    license: { name: string; identifier: string };
  };
  servers: { url: string }[];
  tags: { name: string; description: string }[];
  paths: Record<string, Record<string, Operation>>;
  webhooks: Record<string, { post: Omit<Operation, 'x-codeSamples'> }>;
  components: {
    schemas: Record<string, JsonSchema>;
    securitySchemes: Record<string, { type: 'http'; scheme: 'bearer'; description: string }>;
  };
  'x-rate-limits': { calls: string; limit: string }[];
}
