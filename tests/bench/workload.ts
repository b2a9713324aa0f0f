export const LINK_COUNT = 10_000;
/** Requests are built before the clock starts. A run that needs more starts over with the same ones. */
const PREBUILT_REQUESTS = 250_000;

/** Park and Miller's generator: every run draws the same links. */
function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => (state = (state * 48_271) % modulus) / modulus;
}

/** A destination of 110 characters. Nothing ever requests it. */
export function destination(index: number): string {
  return `https://example.com/articles/${index}?utm_source=newsletter&utm_medium=email&id=`.padEnd(110, 'x');
}

/** Visits in which a few links are hot and most are rare: link `floor(count ^ random())`, counted from 1. */
export function skewedPaths(codes: string[], prefix = '/'): string[] {
  const random = seededRandom(20_240_229);
  const paths = codes.map((code) => prefix + encodeURIComponent(code));
  return Array.from({ length: PREBUILT_REQUESTS }, () => paths[Math.floor(paths.length ** random()) - 1]!);
}
