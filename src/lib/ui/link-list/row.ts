import type { LinkName } from '$lib/domain/urls/ref';

/** What a list shows of a link, whichever source it comes from. */
export interface Row {
  name: LinkName;
  shortUrl: string;
  originalUrl: string;
  title: string | null;
  tags: string[];
  createdAt: string;
  expiresAt: string | null;
  /** Why it leads nowhere now, if it does not. */
  badge?: string;
  /** Left out until it is known. */
  clicks?: number;
  /** On each of the last days, oldest first. */
  recent?: number[];
  /** Stands in place of the clicks. */
  trouble?: string;
}
