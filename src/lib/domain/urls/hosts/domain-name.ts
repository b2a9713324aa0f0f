/** Whether a host is this domain or one of its subdomains. Both are in lower case. */
export function isWithinDomain(host: string, domain: string): boolean {
  return host === domain || (host[host.length - domain.length - 1] === '.' && host.endsWith(domain));
}

/** A domain as a URL spells it, from a domain, `*.domain` or a site's address. Null if it is none of these. */
export function parseDomainName(typed: string): string | null {
  const [, name = ''] = /^(?:https?:\/\/)?(?:\*?\.)?([^\s/?#@:*\\]{1,253}?)\.?\/?$/i.exec(typed.trim()) ?? [];
  const host = URL.parse(`http://${name}`)?.hostname ?? '';
  return /^[\w-]+(\.[\w-]+)*$/.test(host) ? host : null;
}
