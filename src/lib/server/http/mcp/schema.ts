import { z } from 'zod';
import { shortenRequest, utmRequest, verifyRequest } from '$lib/domain/links/requests';
import { createdLink, taggedLink } from '$lib/domain/links/responses';
import { statisticsQuery } from '$lib/domain/statistics/schema';

const code = z.string().describe('The link’s code or alias, or its whole short URL on this server.');

const domain = z.string().optional().describe('The link’s domain, if `code` is no whole short URL.');

export const shortenArguments = z.strictObject({ ...utmRequest.partial().shape, ...shortenRequest.shape });

export const shortenedLink = z.strictObject({ ...taggedLink.partial().shape, ...createdLink.shape });

export const expandArguments = z.strictObject({ code, domain, ...verifyRequest.shape });

export const peekArguments = z.strictObject({
  code,
  domain,
  token: z.string().optional().describe('The link’s manageToken, to see what is hidden from visitors.'),
});

export const statisticsArguments = z.strictObject({
  code,
  ...statisticsQuery.shape,
  domain,
  token: z.string().optional().describe('The link’s statsToken or manageToken, for private statistics.'),
});
