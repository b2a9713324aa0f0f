import { z } from 'zod';
import * as requests from '$lib/domain/links/requests';
import * as responses from '$lib/domain/links/responses';
import { failureBody } from './failures';
import type { JsonSchema } from './types';

/** `input` is what a client may send, before defaults and conversions; `output` is what it gets. */
type Side = 'input' | 'output';

/** An exported schema keeps its name, so that a generated client has one type for it. */
const NAMES: ReadonlyMap<unknown, string> = new Map(
  Object.entries({ ...requests, ...responses, failure: failureBody }).map(([name, schema]) => [
    schema,
    name.charAt(0).toUpperCase() + name.slice(1),
  ]),
);

/** Drops what zod adds and a reader gains nothing from. */
function tidy({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.format === 'date-time' || jsonSchema.format === 'date') delete jsonSchema.pattern;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
}

export function toJsonSchema(schema: z.ZodType, io: Side): JsonSchema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io, override: tidy });
  return rest;
}

/** A reference to the schema, which is added to `components`; or the schema itself, if it has no name. */
export function refer(components: Record<string, JsonSchema>, schema: z.ZodType, io: Side): JsonSchema {
  const name = NAMES.get(schema);
  if (name === undefined) return toJsonSchema(schema, io);
  components[name] ??= toJsonSchema(schema, io);
  return { $ref: `#/components/schemas/${name}` };
}
