import { z } from 'zod';
import { LIMITS } from '../limits';
import { parseHost } from './domain';
import { HEX_COLOR } from './palette';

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

const brandText = z
  .string()
  .trim()
  .max(LIMITS.brandNameLength, { error: `Use at most ${LIMITS.brandNameLength} characters.` })
  .refine((text) => !/\p{Cc}/u.test(text), { error: 'Use one line of text.' });

const footerLink = z.strictObject({
  label: brandText.min(1, { error: 'Give the link a label.' }).describe('Its text.'),
  url: z
    .string()
    .trim()
    .max(LIMITS.brandUrlLength, { error: `Use at most ${LIMITS.brandUrlLength} characters.` })
    .refine((url) => /^(https?:\/\/|mailto:)\S+$/i.test(url) && URL.canParse(url), {
      error: 'Give an address that starts with https://, http:// or mailto:.',
    })
    .describe('An http, https or mailto address.'),
});

const brand = z.strictObject({
  name: brandText.nullable().describe('Without one, the host, or on the main domain `SITE_NAME`.'),
  color: z
    .string()
    .regex(HEX_COLOR, { error: 'Give a colour in hex, such as #0a7d55.' })
    .nullable()
    .describe('In hex, such as `#0a7d55`. Text gets a readable shade of it.'),
  links: z
    .array(footerLink)
    .max(LIMITS.brandLinks, { error: `A footer has at most ${LIMITS.brandLinks} links.` })
    .describe('For the footer, such as an imprint.'),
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
  brand: brand
    .extend({ links: brand.shape.links.nullable().describe('All links of the footer.') })
    .partial()
    .nullish()
    .describe('What its visitors see. A part that is left out stays.'),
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
  brand: brand.nullable().describe('What its visitors see.'),
  logoUrl: z.string().nullable().describe('Where its logo is served, if it has one.'),
  links: z.int().describe('How many links it has.'),
});
export type DomainView = z.infer<typeof domainView>;

export const removedDomain = domainView.pick({ host: true });

const webUrl = z
  .string()
  .regex(/^https?:\/\/[!-~]+$/)
  .refine((url) => URL.canParse(url));

/** A domain as it is backed up. Its logo stands beside it, as bytes. */
export const storedDomain = z.strictObject({
  host: z.string().refine((host) => parseHost(`http://${host}`) === host || parseHost(host) === host),
  origin: webUrl,
  homeUrl: webUrl.nullable(),
  notFoundUrl: webUrl.nullable(),
  fallbackToMain: z.boolean().optional(),
  open: z.boolean(),
  workspaces,
  wellKnown,
  brand: brand.optional(),
});
