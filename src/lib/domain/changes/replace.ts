/** Both are serialised URLs. */
export interface Replacement {
  from: string;
  to: string;
}

/** The destination with its start replaced, or as it is if `from` does not end at a boundary in it. */
export function replaceStart(url: string, { from, to }: Replacement): string {
  if (!url.startsWith(from)) return url;
  const rest = url.slice(from.length);
  const boundary = from.includes('?') ? /^($|[&#])/ : /^($|[/?#])/;
  if (!/[/?#&=]$/.test(from) && !boundary.test(rest)) return url;
  if (/[?#]/.test(from) || /^($|[?#])/.test(rest)) return to + rest;
  // Exactly one slash joins the two, or a path could become part of the host.
  return `${to.replace(/\/$/, '')}/${from.endsWith('/') ? rest : rest.slice(1)}`;
}
