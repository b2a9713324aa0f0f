// Apart from link.ts, so that a page can list the states without loading the table of options.
export const LINK_STATES = [
  'active',
  'scheduled',
  'expired',
  'disabled',
  'banned',
  'blocked',
  'used_up',
] as const;
