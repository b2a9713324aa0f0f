import type { z } from 'zod';
import { failure, success, type Failure, type Result } from './result';

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

/** `rules[0].when.time` */
function fieldName(path: readonly PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 64)}`));
  return parts.join('').replace(/^\./, '');
}

/** Words for the issues that a schema has no message of its own for. */
function defaultMessage(issue: z.core.$ZodRawIssue): string | undefined {
  const name = fieldName(issue.path ?? []) || 'The body';
  if (issue.code === 'invalid_value') return `${name} must be one of ${issue.values.join(', ')}.`;
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.input === undefined) return `${name} is required.`;
  return `${name} must be ${KINDS[issue.expected] ?? issue.expected}.`;
}

function toFailure(issues: z.core.$ZodIssue[]): Failure {
  // A misspelt field also shows as a missing one, and the spelling is the better hint.
  const stray = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (stray) {
    const field = fieldName([...stray.path, stray.keys[0] ?? '']);
    return failure(
      'unknown_field',
      `There is no field “${field}”. Check its spelling, or leave it out.`,
      field,
    );
  }
  const [{ path, message } = { path: [], message: 'The input is not valid.' }] = issues;
  return failure('invalid_input', message, fieldName(path) || undefined);
}

/** Checks input against a schema. A failure names the first field at fault. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): Result<T> {
  const parsed = schema.safeParse(input, { error: defaultMessage });
  if (parsed.success) return success(parsed.data);
  const fault = toFailure(parsed.error.issues);
  // People count rules from one.
  const rule = /^rules\[(\d+)\]/.exec(fault.field ?? '')?.[1];
  return rule === undefined ? fault : { ...fault, message: `Rule ${Number(rule) + 1}: ${fault.message}` };
}
