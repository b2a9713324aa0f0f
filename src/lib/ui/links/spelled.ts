import { page } from '$app/state';

/** The host of a short link as people read it: in its own script, where the server has found that safe. */
export function spelledHost(shortUrl: string): string {
  const { host } = new URL(shortUrl);
  return page.data.spelledHosts?.[host] ?? host;
}

/** A short link as it is shown and copied. */
export function spelled(shortUrl: string): string {
  return shortUrl.replace(new URL(shortUrl).host, spelledHost(shortUrl));
}
