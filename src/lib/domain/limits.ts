/** The sizes and counts that Shrink accepts. docs/api.md lists them. */
export const LIMITS = {
  urlLength: 8192,
  aliasLength: 64,
  minTtlSeconds: 60,
  maxTtlSeconds: 31_536_000,
  bodyBytes: 1024 * 1024,
  jsonDepth: 16,
} as const;

/** A number as the messages and pages write it: 8,192. */
export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}
