import { formatCount } from '$lib/domain/limits';
import type { JsonSchema } from '$lib/server/http/openapi/types';

/** One row of a field table. */
export interface FieldRow {
  /** With the way to it: `history[].url`. */
  name: string;
  type: string;
  required: boolean;
  description: string;
  /** Its range, choices and default, or nothing. */
  limits: string;
}

export type Schemas = Record<string, JsonSchema>;

/** The plain schemas that a value may match, with references and unions opened. */
function variants(schemas: Schemas, schema: unknown): JsonSchema[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { $ref, anyOf, oneOf, type } = schema as JsonSchema;
  if ($ref) return variants(schemas, schemas[$ref.slice($ref.lastIndexOf('/') + 1)]);
  if (Array.isArray(type)) return type.map((each) => ({ ...schema, type: each }));
  return (anyOf ?? oneOf)?.flatMap((each) => variants(schemas, each)) ?? [schema as JsonSchema];
}

export function typeName(schemas: Schemas, schema: unknown): string {
  const names = variants(schemas, schema).map(({ type, format, items, const: only }) => {
    if (only !== undefined) return JSON.stringify(only);
    if (type === 'array') return `list of ${typeName(schemas, items)}`;
    return format === 'date-time' ? 'time' : String(type ?? 'any');
  });
  return [...new Set(names)].join(' or ');
}

function range(min: number | undefined, max: number | undefined, unit = ''): string {
  if (max === undefined) return min ? `At least ${formatCount(min)}${unit}.` : '';
  return `${min === undefined ? 'Up' : formatCount(min)} to ${formatCount(max)}${unit}.`;
}

function limitsOf(schema: JsonSchema): string[] {
  return [
    range(schema.minimum, schema.maximum),
    range(schema.minLength, schema.maxLength, ' characters'),
    range(schema.minItems, schema.maxItems, ' entries'),
    schema.enum ? `One of ${schema.enum.map((value) => `\`${value}\``).join(', ')}.` : '',
    schema.default === undefined ? '' : `Default: \`${schema.default}\`.`,
  ];
}

export function fieldRow(schemas: Schemas, name: string, schema: JsonSchema, required: boolean): FieldRow {
  const all = [schema, ...variants(schemas, schema)];
  return {
    name,
    type: typeName(schemas, schema),
    required,
    description: all.find((each) => each.description)?.description ?? '',
    limits: [...new Set(all.flatMap(limitsOf))].filter(Boolean).join(' '),
  };
}

/** Every field within a schema, however deep. A field that several variants share is listed once. */
export function fieldRows(schemas: Schemas, schema: unknown, path = ''): FieldRow[] {
  const rows = variants(schemas, schema).flatMap(({ properties = {}, required = [], items }) => [
    ...fieldRows(schemas, items, `${path}[]`),
    ...Object.entries(properties).flatMap(([key, property]) => {
      const name = path === '' ? key : `${path}.${key}`;
      const row = fieldRow(schemas, name, property as JsonSchema, required.includes(key));
      return [row, ...fieldRows(schemas, property, name)];
    }),
  ]);
  const byName = new Map<string, FieldRow>();
  for (const row of rows) {
    const first = byName.get(row.name);
    if (first === undefined) byName.set(row.name, row);
    else if (!first.type.includes(row.type)) first.type += ` or ${row.type}`;
  }
  return [...byName.values()];
}
