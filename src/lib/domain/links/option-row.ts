import type { z } from 'zod';

/** How a person types a value. The form and the command line each convert by it. `--help` has this order. */
export const INPUT_TYPES = [
  'time',
  'count',
  'password',
  'text',
  'url',
  'tags',
  'rules',
  'card',
  'host',
  'status',
  'switch',
] as const;
export type InputType = (typeof INPUT_TYPES)[number];

export interface OptionFlag {
  flag: string;
  help: string;
  /** The help of the `--no-` form, which only `shrink edit` has. */
  undo?: string;
  /** What a flag without an argument sends, if not true. */
  value?: false;
  /** The argument names a file, whose first line is the value. */
  fromFile?: true;
  /** The name of a flag that cannot go with this one. */
  conflicts?: string;
}

/** The columns of the table in `options.ts`. */
export interface OptionRow {
  /** Its letter in the stored record. */
  stored: string;
  /** Neither the record nor the backup holds a default. */
  default: unknown;
  /** The stored value, other than null. It gives the option its type, and checks a backup. */
  schema: z.ZodType;

  /** Its name in requests and forms. An option without one is set by Shrink itself. */
  api?: string;
  /** Its field in a request, where null means the default. */
  request?: z.ZodType;
  editOnly?: true;
  input?: InputType;
  /** False if the link forms do not treat it as one of their controls. */
  form?: false;
  flags?: readonly OptionFlag[];

  /** Its field in the owner's view. */
  view?: z.ZodType;
  /** That field's name and value, where they are not the stored ones. */
  viewName?: string;
  toView?: (value: never) => unknown;

  /** How an edit conflict names the option, and its position there and in the ETag. */
  conflict?: { position: number; label: string };
  /** A lock freezes such an option. */
  decidesDestination?: true;
}
