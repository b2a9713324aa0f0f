export type Query = Record<string, string | undefined>;

/** Builds a query string, with its question mark and without empty values. */
export function toSearch(query: Query): string {
  return `?${new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])))}`;
}
