// Every option of a link. `option-row.ts` explains the columns. Add a new row at the end.
import { z } from 'zod';
import { epochMs, instant, line, storedCount, wholeNumber } from '../fields';
import { phrase } from '../languages/wording';
import { LIMITS } from '../limits';
import { rules } from '../rules/schema';
import { isoTime, LAST_INSTANT_MS } from '../time';
import { storedWorkspace } from '../workspaces/schema';
import { card, cardRequest } from './card';
import { healthView, storedHealth, toHealthView } from './health';
import type { OptionRow } from './option-row';

export const REDIRECT_STATUSES = [301, 302, 307, 308] as const;

const OFF = { default: false, schema: z.boolean() } as const;
const NO_TEXT = { default: null, schema: z.string() } as const;
const isSet = (hash: string | null): boolean => hash !== null;

// prettier-ignore
export const LINK_OPTIONS = {
  /** A link has one owner at most: a token, or a workspace. */
  tokenHash: { stored: 't', ...NO_TEXT },
  workspace: {
    stored: 'y', default: null, schema: storedWorkspace.shape.id,
    view: z.string().nullable().describe('The id of the workspace that owns it, if one does.'),
  },
  expiresAt: {
    stored: 'e', default: null, schema: z.int().max(LAST_INSTANT_MS), api: 'expires_at', input: 'time',
    request: instant(phrase('The expiry')).nullish().describe('When the link stops. Not together with ttl_seconds.'),
    view: z.iso.datetime().nullable().describe('When it stops, or null for never.'), toView: isoTime,
    flags: [{ flag: '--expires <time>', help: 'when the link stops', undo: 'never stop' }],
    conflict: { position: 2, label: 'the expiry' },
  },
  startsAt: {
    stored: 's', default: null, schema: z.int().min(-8e15).max(8e15), api: 'starts_at', input: 'time',
    request: instant(phrase('The start')).nullish().describe('The link is not active before this time.'),
    view: z.iso.datetime().nullable().describe('When it starts, or null for at once.'), toView: isoTime,
    flags: [{ flag: '--starts <time>', help: 'when the link starts', undo: 'start now' }],
    conflict: { position: 3, label: 'the start' },
  },
  maxClicks: {
    stored: 'm', default: null, schema: storedCount, api: 'max_clicks', input: 'count',
    request: wholeNumber(phrase('The click limit'), 1, LIMITS.maxClicks)
      .nullish().describe('The link stops when it has this many clicks in all.'),
    view: z.int().nullable().describe('The click limit, or null for none.'),
    flags: [{ flag: '--max-clicks <count>', help: 'stop after so many clicks', undo: 'remove the limit' }],
    conflict: { position: 4, label: 'the click limit' },
  },
  passwordHash: {
    stored: 'p', ...NO_TEXT, api: 'password', input: 'password',
    request: line(phrase('The password'), LIMITS.minPasswordLength, LIMITS.passwordLength)
      .nullish().describe('Visitors must give it to learn the destination.'),
    view: z.boolean().describe('Visitors need a password.'), viewName: 'passwordProtected', toView: isSet,
    flags: [
      { flag: '--password <text>', help: 'ask visitors for a password', undo: 'remove the password' },
      { flag: '--password-file <file>', help: 'the same, from a file’s first line', fromFile: true, conflicts: 'password' },
    ],
    conflict: { position: 5, label: 'the password' },
  },
  /** Set while the statistics are private. A workspace's link has NO_STATS_TOKEN. */
  statsTokenHash: {
    stored: 'k', ...NO_TEXT, api: 'private_stats', input: 'switch',
    request: z.boolean().nullish()
      .describe('The statistics need a token or a key. That is the default for a workspace’s link, unless it is listed.'),
    view: z.boolean().describe('The statistics need a token.'), viewName: 'privateStats', toView: isSet,
    flags: [{ flag: '--private-stats', help: 'statistics need a token', undo: 'statistics are public' }],
    conflict: { position: 11, label: 'the privacy of the statistics' },
  },
  forcePreview: {
    stored: 'v', ...OFF, api: 'force_preview', input: 'switch',
    request: z.boolean().nullish().describe('Visitors see the preview first.'),
    view: z.boolean().describe('Visitors see the preview first.'),
    flags: [{ flag: '--force-preview', help: 'visitors see the preview first', undo: 'redirect at once' }],
    conflict: { position: 10, label: 'the forced preview' },
  },
  forwardQuery: {
    stored: 'q', ...OFF, api: 'forward_query', input: 'switch', decidesDestination: true,
    request: z.boolean().nullish().describe('The visitor’s query is added to the destination.'),
    view: z.boolean().describe('The visitor’s query is added to the destination.'),
    flags: [{ flag: '--forward-query', help: 'pass the visitor’s query on', undo: 'drop the visitor’s query' }],
    conflict: { position: 12, label: 'query forwarding' },
  },
  forwardPath: {
    stored: 'f', ...OFF, api: 'forward_path', input: 'switch', decidesDestination: true,
    request: z.boolean().nullish()
      .describe('What follows the code is joined to the destination’s path, or put where it says {path}.'),
    view: z.boolean().describe('What follows the code goes on to the destination.'),
    flags: [{ flag: '--forward-path', help: 'pass what follows the code on, or put it at {path}', undo: 'take no path' }],
    conflict: { position: 14, label: 'path forwarding' },
  },
  redirectStatus: {
    stored: 'h', default: 302, schema: z.literal(REDIRECT_STATUSES), api: 'redirect_status', input: 'status',
    request: z.literal(REDIRECT_STATUSES).nullish().describe('302 by default. Browsers keep a 301 or 308 for five minutes.'),
    view: z.literal(REDIRECT_STATUSES).describe('The status of its redirect.'),
    flags: [{ flag: '--redirect-status <status>', help: '301, 302, 307 or 308' }],
    conflict: { position: 8, label: 'the redirect status' },
  },
  listed: {
    stored: 'l', ...OFF, api: 'listed', input: 'switch',
    request: z.boolean().nullish()
      .describe('The link may appear in trending, unless it is protected or its statistics are private.'),
    view: z.boolean().describe('It may appear in trending.'),
    flags: [{ flag: '--listed', help: 'may appear in trending', undo: 'keep out of trending' }],
    conflict: { position: 13, label: 'the public listing' },
  },
  locked: {
    stored: 'x', ...OFF, api: 'locked', input: 'switch', form: false,
    request: z.boolean().nullish().describe('Where the link leads can never change again. A lock cannot be undone.'),
    view: z.boolean().describe('Where it leads can never change.'),
    flags: [{ flag: '--lock', help: 'fix where the link leads, for good' }],
  },
  enabled: {
    stored: 'o', default: true, schema: z.boolean(), api: 'enabled', input: 'switch', form: false, editOnly: true,
    request: z.boolean().nullish().describe('False switches the link off.'),
    view: z.boolean().describe('False while it is switched off.'),
    flags: [
      { flag: '--disable', help: 'switch the link off', value: false, conflicts: 'enable' },
      { flag: '--enable', help: 'switch it on again' },
    ],
  },
  banned: { stored: 'b', ...OFF },
  title: {
    stored: 'n', ...NO_TEXT, api: 'title', input: 'text',
    request: line(phrase('The title'), 0, LIMITS.titleLength).nullish().describe('A name for the link.'),
    view: z.string().nullable().describe('The owner’s name for it.'),
    flags: [{ flag: '--title <text>', help: 'a name for the link', undo: 'remove the title' }],
    conflict: { position: 6, label: 'the title' },
  },
  tags: {
    stored: 'g', default: [], schema: z.array(z.string()), api: 'tags', input: 'tags',
    request: z.array(line(phrase('A tag'), 1, LIMITS.tagLength))
      .max(LIMITS.tags, { error: phrase('A link can have at most {max} tags.', { max: LIMITS.tags }) })
      .nullish().describe('Labels that only the owner and the admin see.'),
    view: z.array(z.string()).describe('The owner’s labels.'),
    flags: [{ flag: '--tags <list>', help: 'labels, separated by commas', undo: 'remove the tags' }],
    conflict: { position: 7, label: 'the tags' },
  },
  rules: {
    stored: 'r', default: [], schema: rules, api: 'rules', input: 'rules', form: false, decidesDestination: true,
    request: rules.nullish()
      .describe('The first rule whose conditions all hold decides where a visitor goes. If none does, `url`.'),
    view: rules,
    flags: [{ flag: '--rules <file>', help: 'rules as a JSON file, or the JSON itself', undo: 'remove the rules' }],
    conflict: { position: 1, label: 'the rules' },
  },
  /** Which of the main set's hosts its short URL names. */
  domain: {
    stored: 'd', ...NO_TEXT, api: 'domain', input: 'host',
    request: z.string().nullish().describe('One of this server’s hosts. A link stays in the set of links that it was made in.'),
    view: z.string().nullable().describe('The host of shortUrl, or null for the default. Send it as ?domain= with the code.'),
    flags: [{ flag: '--domain <host>', help: 'one of the server’s domains', undo: 'use the main domain' }],
    conflict: { position: 9, label: 'the domain' },
  },
  updatedAt: { stored: 'a', default: null, schema: epochMs },
  /** Whether anyone could see the present destination at some time before the last edit. */
  wasPublic: { stored: 'w', ...OFF },
  /** Whether its history holds a destination that was never public. */
  hasHiddenPast: { stored: 'z', ...OFF },
  /** The admin chose its code, which has a slash, and it has no workspace that would say so. */
  nestedByAdmin: { stored: 'A', ...OFF },
  health: {
    stored: 'H', default: null, schema: storedHealth, toView: toHealthView,
    view: healthView.nullable().describe('What the last check found. Null until then, and after its destination changes.'),
  },
  /** Whether an entry of its history is withdrawn. */
  hasWithdrawn: { stored: 'W', ...OFF },
  expiredUrl: {
    stored: 'E', ...NO_TEXT, api: 'expired_url', input: 'url', decidesDestination: true,
    request: z.string().nullish()
      .describe('Where visitors go once the link has expired or is used up. Such a link is never removed for its age.'),
    view: z.string().nullable().describe('Where visitors go once it has expired or is used up.'),
    flags: [{ flag: '--expired-url <url>', help: 'where visitors go after the link’s end', undo: 'tell them that it has ended' }],
    conflict: { position: 15, label: 'the destination after its end' },
  },
  card: {
    stored: 'C', default: null, schema: card, api: 'card', input: 'card', form: false,
    request: cardRequest.nullish().describe('What chats and social sites show for the link. For the admin and trusted workspaces.'),
    view: card.nullable().describe('What chats and social sites show for it.'),
    flags: [{ flag: '--card <file>', help: 'what chats show: JSON with title, description and image_url, or its file', undo: 'remove the card' }],
    conflict: { position: 16, label: 'the card' },
  },
} as const satisfies Record<string, OptionRow>;
