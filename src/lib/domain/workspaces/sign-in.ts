import type { Role } from './roles';

/** What went wrong in a sign-in through the provider. Only the name travels in the address, so no link can put words on the page. */
export const SIGN_IN_PROBLEMS = {
  off: 'This server has no single sign-on. Use a key.',
  down: 'The sign-in provider did not answer as it should. Try again in a moment. Keys and short links still work.',
  denied: 'The provider did not let you in. Try again, or ask whoever runs it.',
  notAllowed:
    'This account may not sign in here. Use another one at the provider, or ask whoever runs this server.',
  tooManyGroups:
    'You are in so many groups that the provider sent none, so you get no access through a group. Ask whoever runs this server.',
  stale: 'This sign-in took too long, or began in another browser. Start again.',
  invalid:
    'The provider’s answer could not be accepted. Try again. If it fails again, the server’s log says why.',
  busy: 'There were too many sign-ins from your address. Try again in a minute.',
};

export type SignInProblem = keyof typeof SIGN_IN_PROBLEMS;

/** In place of a workspace's id: the browser has chosen to be in none. */
export const NO_WORKSPACE = 'none';

/** A key as a page shows it, once. */
export interface IssuedKey {
  workspace: { id: string; name: string };
  name: string;
  role: Role;
  key: string;
  /** A link that opens a session with the key. */
  invitation: string;
  /** Of the invitation, as SVG. */
  qr: string;
  /** A custom uploader for ShareX, if the key may create links. */
  sharex: string | null;
}

export const KEY_REVOKED = 'Your key was revoked, or has expired.';
