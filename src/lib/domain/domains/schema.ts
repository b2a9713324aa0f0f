import { z } from 'zod';
import { LIMITS } from '../limits';
import { parseHost } from './domain';

const FILE_NAME = /^\w[\w.-]{0,99}(\/\w[\w.-]{0,99})?$/;

const wellKnown = z
  .record(z.string(), z.unknown())
  .refine((files) => Object.keys(files).every((name) => FILE_NAME.test(name)), {
    error: 'A file’s name has letters, digits, dots and hyphens, as in assetlinks.json.',
  })
  .refine((files) => new TextEncoder().encode(JSON.stringify(files)).length <= LIMITS.wellKnownBytes, {
    error: `The files of a domain can have at most ${LIMITS.wellKnownBytes / 1024} KB in all.`,
  });

const workspaces = z
  .array(z.string().regex(/^\w{1,32}$/, { error: 'This is not the id of a workspace.' }))
  .max(LIMITS.workspacesPerDomain, {
    error: `Name at most ${LIMITS.workspacesPerDomain} workspaces, or open the domain to all.`,
  });

export const domainEdit = z.strictObject({
  home_url: z.string().nullish().describe('Where `/` leads. Null shows the form there.'),
  not_found_url: z.string().nullish().describe('Where an unknown code leads. Null shows the 404 page.'),
  fallback_to_main: z
    .boolean()
    .nullish()
    .describe('A code that this domain lacks is looked up in the main set.'),
  open: z.boolean().nullish().describe('Anyone who may create links may create them here.'),
  workspaces: workspaces.nullish().describe('The ids of the workspaces that may create links here.'),
  well_known: wellKnown
    .nullish()
    .describe(
      'All files under /.well-known/, by name. Text is served as text, and anything else as JSON. assetlinks.json and apple-app-site-association are always JSON.',
    ),
});
export type DomainEdit = z.infer<typeof domainEdit>;

export const domainRequest = z.strictObject({
  origin: z.string().describe('Such as https://a.example. Without a scheme, https is assumed.'),
  ...domainEdit.shape,
});

export const domainView = z.strictObject({
  host: z.string().describe('As a URL spells it: in lower case and Punycode.'),
  origin: z.string().describe('What its short links start with.'),
  main: z.boolean().describe('Whether it is the main one.'),
  homeUrl: z.string().nullable().describe('Where `/` leads, if not to the form.'),
  notFoundUrl: z.string().nullable().describe('Where an unknown code leads, if not to the 404 page.'),
  fallbackToMain: z.boolean().describe('A code that this domain lacks is looked up in the main set.'),
  open: z.boolean().describe('Anyone who may create links may create them here.'),
  workspaces: workspaces.describe('The ids of the workspaces that may.'),
  wellKnown: wellKnown.describe('Its files under /.well-known/.'),
  links: z.int().describe('How many links it has.'),
});
export type DomainView = z.infer<typeof domainView>;

export const removedDomain = domainView.pick({ host: true });

const webUrl = z
  .string()
  .regex(/^https?:\/\/[!-~]+$/)
  .refine((url) => URL.canParse(url));

/** A domain as it is stored and backed up. */
export const storedDomain = z.strictObject({
  host: z.string().refine((host) => parseHost(`http://${host}`) === host || parseHost(host) === host),
  origin: webUrl,
  homeUrl: webUrl.nullable(),
  notFoundUrl: webUrl.nullable(),
  fallbackToMain: z.boolean().optional(),
  open: z.boolean(),
  workspaces,
  wellKnown,
});
