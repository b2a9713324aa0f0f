import { phrase } from '../languages/wording';

export interface Notice {
  status: number;
  title: string;
  text: string;
}

/** By itself, so that the error page need not load the others. */
export const NOT_FOUND = {
  status: 404,
  title: phrase('There is no link here'),
  text: phrase('Check the address for a typing mistake, or ask whoever sent it for a new one.'),
};

/** What a visitor reads in place of a redirect. Each is rendered once and served at any path. */
export const NOTICES = {
  not_found: NOT_FOUND,
  expired: {
    status: 410,
    title: phrase('This link has expired'),
    text: phrase(
      'It was made to work for a limited time, and that time is over. Ask whoever sent it for a new one.',
    ),
  },
  disabled: {
    status: 410,
    title: phrase('This link is disabled'),
    text: phrase('It has been switched off, and may be switched on again. Ask whoever sent it.'),
  },
  banned: {
    status: 410,
    title: phrase('This link was banned'),
    text: phrase('The operator of this site stopped it for abuse. Be wary of the message that it came in.'),
  },
  blocked: {
    status: 410,
    title: phrase('This link is blocked'),
    text: phrase('It leads to a site that the operator has blocked. Be wary of the message that it came in.'),
  },
  used_up: {
    status: 410,
    title: phrase('This link is used up'),
    text: phrase(
      'It was made for a limited number of visits, and all are taken. Ask whoever sent it for a new one.',
    ),
  },
  unavailable: {
    status: 503,
    title: phrase('Back in a moment'),
    text: phrase('Links cannot be looked up right now. Reload this page in a few seconds.'),
  },
} as const satisfies Record<string, Notice>;

export type NoticeKind = keyof typeof NOTICES;

export function isNoticeKind(text: string): text is NoticeKind {
  return Object.hasOwn(NOTICES, text);
}
