export interface Notice {
  status: number;
  title: string;
  text: string;
}

/** What a visitor reads in place of a redirect. Each is rendered once and served at any path. */
export const NOTICES = {
  not_found: {
    status: 404,
    title: 'There is no link here',
    text: 'Check the address for a typing mistake, or ask whoever sent it for a new one.',
  },
  expired: {
    status: 410,
    title: 'This link has expired',
    text: 'It was made to work for a limited time, and that time is over. Ask whoever sent it for a new one.',
  },
  disabled: {
    status: 410,
    title: 'This link is disabled',
    text: 'It has been switched off, and may be switched on again. Ask whoever sent it.',
  },
  banned: {
    status: 410,
    title: 'This link was banned',
    text: 'The operator of this site stopped it for abuse. Be wary of the message that it came in.',
  },
  blocked: {
    status: 410,
    title: 'This link is blocked',
    text: 'It leads to a site that the operator has blocked. Be wary of the message that it came in.',
  },
  used_up: {
    status: 410,
    title: 'This link is used up',
    text: 'It was made for a limited number of visits, and all are taken. Ask whoever sent it for a new one.',
  },
  unavailable: {
    status: 503,
    title: 'Back in a moment',
    text: 'Links cannot be looked up right now. Reload this page in a few seconds.',
  },
} as const satisfies Record<string, Notice>;

export type NoticeKind = keyof typeof NOTICES;

export function isNoticeKind(text: string): text is NoticeKind {
  return Object.hasOwn(NOTICES, text);
}
