const DAYS = { '1 day': 1, '7 days': 7, '30 days': 30, '90 days': 90, '1 year': 365 };

/** The choices for a new key's expiry, in seconds. */
export const LIFETIMES = [
  ['', 'Never'] as const,
  ...Object.entries(DAYS).map(([words, days]) => [String(days * 86_400), `In ${words}`] as const),
];
