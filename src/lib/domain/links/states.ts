// Apart from link.ts, so that a page can list the states without loading the table of options.
/** What a check can find, from best to worst. */
export const HEALTH_STATES = ['ok', 'moved', 'unknown', 'broken'] as const;

export const LINK_STATES = [
  'active',
  'scheduled',
  'expired',
  'disabled',
  'banned',
  'blocked',
  'used_up',
] as const;

export const LINK_SORTS = ['newest', 'clicks', 'title', 'last_click'] as const;
