import ipaddr from 'ipaddr.js';
import { bareHostname, literalAddress } from './address';
import { parseDomainName } from './domain-name';
import { failure, success, type Result } from '../../result';
import { parseTypedUrl } from '../destinations/typed-url';

const MAX_DOMAIN_LENGTH = 253;

/** A URL's hostname in the one spelling in which it is blocked. IPv4 mapped into IPv6 counts as itself. */
function blockableHost(hostname: string): string {
  if (!hostname.startsWith('[')) return bareHostname(hostname).toLowerCase();
  const address = ipaddr.process(hostname.slice(1, -1));
  return address.kind() === 'ipv4' ? address.toString() : hostname;
}

function hostnameOf(typed: string): string | null {
  if (ipaddr.IPv6.isValid(typed)) return URL.parse(`http://[${typed}]`)?.hostname ?? null;
  const name = parseDomainName(bareHostname(typed));
  if (name !== null) return name;
  const url = parseTypedUrl(typed);
  return url.ok ? url.value.hostname : null;
}

/** What to block, from a domain, `*.domain`, an IP address or a whole URL. */
export function parseBlockedDomain(typed: string): Result<string> {
  // It would pass for a URL with a path, and block one address of the range.
  if (ipaddr.isValidCIDR(typed.trim())) {
    return failure('invalid_input', 'A range cannot be blocked. Give one IP address.', 'domain');
  }
  const domain = blockableHost(hostnameOf(typed.trim()) ?? '');
  if (domain !== '' && domain.length <= MAX_DOMAIN_LENGTH && !domain.includes('*')) return success(domain);
  return failure('invalid_input', 'Give one domain or IP address, such as example.com.', 'domain');
}

/** The blocked domain that a URL's hostname is or lies under, if there is one. */
export function findBlock(domains: ReadonlySet<string>, hostname: string): string | null {
  const host = blockableHost(hostname);
  if (domains.has(host)) return host;
  if (literalAddress(host) !== null) return null;
  const earliest = host.length - MAX_DOMAIN_LENGTH - 1;
  for (let dot = host.indexOf('.', earliest); dot !== -1; dot = host.indexOf('.', dot + 1)) {
    const parent = host.slice(dot + 1);
    if (domains.has(parent)) return parent;
  }
  return null;
}
