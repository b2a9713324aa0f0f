// One domain's links, as a file that a web server serves without Shrink.
import { formatAmount, formatCount, LIMITS } from '$lib/domain/limits';
import { isProtected, type Link } from '$lib/domain/links/link';
import { failure, success, type Result } from '$lib/domain/result';
import { foldCode } from '$lib/domain/urls/code';
import { refOf } from '$lib/domain/urls/ref';
import { caddy } from '../../formats/web-servers/caddy';
import { netlify } from '../../formats/web-servers/netlify';
import { nginx } from '../../formats/web-servers/nginx';
import { fileLines, type Redirect, type Site } from '../../formats/web-servers/site';
import { haveSpellings, readHolders } from '../../storage/links/look-up';
import { readClicks } from '../../storage/links/read-links';
import { filteredLinks } from '../changes/jobs';
import { currentState, fallsBack, lateDestination } from '../links/find-link';
import { originOfSet, setNamed } from '../origins';
import type { Caller, Services } from '../services';
import { fallbackUrlOf } from '../visits/follow';

type Filter = Parameters<typeof filteredLinks>[2];

const SERVERS = {
  nginx: { server: nginx, fileName: 'shrink-links.conf' },
  caddy: { server: caddy, fileName: 'shrink-links.caddy' },
  redirects: { server: netlify, fileName: '_redirects' },
};
const CHUNK_LENGTH = 65_536;

const LOSSES: [string, (link: Link) => boolean][] = [
  ['Rules, so every visitor goes to the default destination', (link) => link.rules.length > 0],
  ['An expiry that is still to come', (link) => link.expiresAt !== null],
  ['The forced preview', (link) => link.forcePreview],
  ['Taking a QR code’s _qr out of a forwarded query', (link) => link.forwardQuery],
];

/** The links that answer on the domain: its own, and those of the main set that it falls back to. */
async function answering(services: Services, ownDomain: string | null, links: Link[]): Promise<Link[]> {
  const own = links.filter((link) => link.ownDomain === ownDomain);
  const main = fallsBack(services, ownDomain) ? links.filter((link) => link.ownDomain === null) : [];
  if (main.length === 0) return own;
  const holders = await readHolders(
    services.store,
    ownDomain,
    main.map(({ code }) => code),
  );
  return [...own, ...main.filter((_, index) => holders[index] === null)];
}

async function readSite(
  services: Services,
  caller: Caller,
  { domain, ...filter }: Filter,
): Promise<Result<Site>> {
  const ownDomain = domain ? setNamed(services, caller, domain) : caller.arrivedOn;
  if (ownDomain !== null && !services.domains.settings(ownDomain))
    return failure('not_found', 'This server has no such domain.', 'domain');
  const [redirects, leftOut]: [Redirect[], string[]] = [[], []];
  const counts = new Map<string, number>();
  const count = (loss: string, links: number): unknown => counts.set(loss, (counts.get(loss) ?? 0) + links);
  let length = 0;
  for await (const page of filteredLinks(services, caller, filter)) {
    const links = await answering(services, ownDomain, page);
    count('Other domains, which each need an export of their own', page.length - links.length);
    const spellings = links.length === 0 ? [] : await haveSpellings(services.store, links);
    for (const [index, link] of links.entries()) {
      const { code, url, forwardPath, forwardQuery, redirectStatus: status } = link;
      const clicks = link.maxClicks === null ? undefined : await readClicks(services.store, refOf(link));
      const state = currentState(services, link, services.clock(), clicks);
      const late = lateDestination(services, link, state);
      const isAnyCase = foldCode(code) === code || spellings[index] === true;
      length += code.length + (late ?? url).length;
      if (late !== null)
        redirects.push({ code, url: late, status: 302, forwardPath: false, forwardQuery: false, isAnyCase });
      else if (isProtected(link) || state !== 'active') leftOut.push(code);
      else {
        redirects.push({ code, url, status, forwardPath, forwardQuery, isAnyCase });
        for (const [loss, applies] of LOSSES) if (applies(link)) count(loss, 1);
      }
    }
    if (redirects.length + leftOut.length > LIMITS.siteLinks || length > LIMITS.siteCharacters)
      return failure(
        'too_large',
        `A file for a web server holds at most ${formatCount(LIMITS.siteLinks)} links, with ${formatCount(LIMITS.siteCharacters)} characters in all. Choose fewer, by tag or by search.`,
        'format',
      );
  }
  const url = services.blocks.unlessBlocked(services.domains.settings(ownDomain)?.homeUrl);
  if (url)
    redirects.push({ code: '', url, status: 302, forwardPath: false, forwardQuery: false, isAnyCase: false });
  return success({
    origin: originOfSet(services, caller, ownDomain),
    redirects,
    fallbackUrl: fallbackUrlOf(services, ownDomain) ?? null,
    leftOut,
    losses: [
      ...[...counts].flatMap(([loss, links]) =>
        links > 0 ? `${loss}: ${formatAmount(links, 'link')}.` : [],
      ),
      'Statistics, previews, files under /.well-known, and forgiving a slip such as a full stop after the code.',
    ],
  });
}

async function* inChunks(lines: Iterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

export async function exportSite(
  services: Services,
  caller: Caller,
  format: keyof typeof SERVERS,
  filter: Filter,
): Promise<Result<{ fileName: string; text: AsyncGenerator<string> }>> {
  const site = await readSite(services, caller, filter);
  const { server, fileName } = SERVERS[format];
  return site.ok ? success({ fileName, text: inChunks(fileLines(server, site.value)) }) : site;
}
