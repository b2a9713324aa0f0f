import ipaddr from 'ipaddr.js';

const PRIVATE_SUFFIX = /(^|\.)(localhost|local|localdomain|internal|lan|home\.arpa)$/;
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');

/** Whether an IP address is on the public internet. An IPv4 address mapped into IPv6 counts as itself. */
export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.process(address);
  if (parsed.range() !== 'unicast') return false;
  return parsed instanceof ipaddr.IPv4 || parsed.match(GLOBAL_IPV6);
}

/** The IP address that a URL's hostname spells, if it is one. */
export function literalAddress(hostname: string): string | null {
  if (hostname.startsWith('[')) return hostname.slice(1, -1);
  return /^\d+\.\d+\.\d+\.\d+$/.test(hostname) ? hostname : null;
}

/** A hostname without the final dots, which name the same host. */
export function bareHostname(hostname: string): string {
  let end = hostname.length;
  while (hostname.charAt(end - 1) === '.') end--;
  return hostname.slice(0, end);
}

/** Judges a URL's hostname by its spelling alone: shortening makes no request, not even to DNS. */
export function isPrivateHostname(hostname: string): boolean {
  const address = literalAddress(hostname);
  if (address !== null) return !isPublicAddress(address);
  const name = bareHostname(hostname);
  return !name.includes('.') || PRIVATE_SUFFIX.test(name);
}

/** What counts as one client: an IPv4 address, or an IPv6 /64, which is what one household gets. */
export function clientNetwork(address: string): string {
  if (!address.includes(':') || !ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(':') : parsed.toString();
}

/** `host:port`, with the port spelt out even where it is the scheme's own. */
export function hostAndPort({ hostname, port, protocol }: URL): string {
  return `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
}

const DOT = 46;
const ZERO = 48;

/** A valid dotted address as a number. It allocates nothing, since every redirect calls it. */
export function ipv4Number(address: string): number {
  let number = 0;
  let part = 0;
  for (let index = 0; index < address.length; index++) {
    const character = address.charCodeAt(index);
    if (character === DOT) {
      number = number * 256 + part;
      part = 0;
    } else part = part * 10 + character - ZERO;
  }
  return number * 256 + part;
}
