/** By lower-case name. */
export type HeaderValues = Readonly<Record<string, string | string[] | undefined>>;

/** One request for a short link. It is looked at and let go: none of it is stored. */
export interface Visit {
  address: string;
  /** The country, where a trusted proxy names one. */
  country: string | undefined;
  headers: HeaderValues;
  /** As it was sent, without the question mark. */
  query: string;
  /** A HEAD request or a prefetch: nobody has chosen to go there yet. */
  speculative: boolean;
}

export function header(headers: HeaderValues, name: string): string | undefined {
  const value = headers[name];
  return typeof value === 'string' ? value : undefined;
}

export function isSpeculative(method: string, headers: HeaderValues): boolean {
  if (method === 'HEAD') return true;
  const purpose = headers['sec-purpose'] ?? headers.purpose ?? headers['x-purpose'] ?? headers['x-moz'];
  return typeof purpose === 'string' && /prefetch|prerender|preview/i.test(purpose);
}
