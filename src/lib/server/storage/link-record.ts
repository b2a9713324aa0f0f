import type { Link } from '$lib/domain/link';

/** A link as Redis holds it: JSON with one-letter names and no defaults, since memory is what Redis costs. */
interface LinkRecord {
  /** First and of fixed length, so that a script can check it without parsing the record. */
  i: string;
  u: string;
  c: number;
  t?: string;
  e?: number;
}

export function encodeLink(link: Link): string {
  const record: LinkRecord = {
    i: link.id,
    u: link.url,
    c: link.createdAt,
    t: link.tokenHash ?? undefined,
    e: link.expiresAt ?? undefined,
  };
  return JSON.stringify(record);
}

export function decodeLink(code: string, text: string): Link {
  const record = JSON.parse(text) as LinkRecord;
  return {
    code,
    id: record.i,
    url: record.u,
    createdAt: record.c,
    tokenHash: record.t ?? null,
    expiresAt: record.e ?? null,
  };
}
