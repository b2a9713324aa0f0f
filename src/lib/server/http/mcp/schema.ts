import { z } from 'zod';
import { changeFields } from '$lib/domain/changes/schema';
import { linksQuery } from '$lib/domain/links/link-list';
import { shortenRequest, utmRequest, verifyRequest } from '$lib/domain/links/requests';
import { createdLink, taggedLink } from '$lib/domain/links/responses';
import { analyticsQuery } from '$lib/domain/statistics/analytics';
import { statisticsQuery } from '$lib/domain/statistics/schema';
import { namedWorkspace } from '$lib/domain/workspaces/schema';

const code = z.string().describe('The link’s code or alias, or its whole short URL on this server.');

const domain = z.string().optional().describe('The link’s domain, if `code` is no whole short URL.');

const key = z.string().optional().describe('A workspace’s key, unless the connection has one.');

export const shortenArguments = z.strictObject({ ...utmRequest.partial().shape, ...shortenRequest.shape });

export const shortenedLink = z.strictObject({ ...taggedLink.partial().shape, ...createdLink.shape });

export const expandArguments = z.strictObject({ code, domain, ...verifyRequest.shape });

export const peekArguments = z.strictObject({
  code,
  domain,
  token: z
    .string()
    .optional()
    .describe('The link’s manageToken or its workspace’s key, to see what is hidden from visitors.'),
});

export const statisticsArguments = z.strictObject({
  code,
  ...statisticsQuery.shape,
  domain,
  token: z
    .string()
    .optional()
    .describe('The link’s statsToken or manageToken, or its workspace’s key, for private statistics.'),
});

export const listArguments = linksQuery.omit({ search: true }).extend({ token: key });

export const searchArguments = listArguments.extend({
  search: linksQuery.shape.search
    .unwrap()
    .min(1, { error: 'search is empty. To see all links, use list_links.' })
    .describe(linksQuery.shape.search.description ?? ''),
});

export const periodArguments = analyticsQuery.omit({ format: true }).extend({
  code: code
    .optional()
    .describe('One link, by its code or short URL. Without it, all that tag and domain leave.'),
  token: z
    .string()
    .optional()
    .describe('A workspace’s key, unless the connection has one, or one link’s token.'),
});

const inWorkspace = { workspace: namedWorkspace, token: key };

export const changeArguments = changeFields.extend({
  dry_run: z
    .boolean()
    .default(true)
    .describe('Only `false` changes the links. Show the user a dry run first.'),
  ...inWorkspace,
});

export const undoArguments = z.strictObject({ id: z.string().describe('The change’s id.'), ...inWorkspace });
