export type Query = Record<string, string | undefined>;

/** With its question mark, and without what is empty. */
export function toSearch(query: Query): string {
  return `?${new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])))}`;
}
