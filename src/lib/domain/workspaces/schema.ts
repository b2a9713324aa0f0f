import { z } from 'zod';
import { epochMs, instant, line } from '../fields';
import { LIMITS } from '../limits';
import { isTimeZone } from '../time';
import { MEMBER_ROLES, ROLES } from './roles';
import { ACTIONS, couldBeGiven } from './workspace';

const time = z.iso.datetime();
const id = z.string().regex(/^[0-9a-zA-Z]{12}$/);
const role = z
  .enum(ROLES)
  .describe(
    'A reporter reads only the analytics. A viewer reads, a creator creates, an editor does both and edits, and an owner also manages.',
  );
const name = line('The name', 1, LIMITS.nameLength).refine((text) => text.trim() !== '', {
  error: 'The name is blank.',
});
const zone = z
  .string()
  .refine(isTimeZone, { error: 'The zone must be an IANA time zone, such as Europe/Berlin.' });

const members = z
  .array(
    z
      .strictObject({
        group: line('A group', 1, 256).optional().describe('As the provider names it.'),
        email: z
          .string()
          .max(254)
          .regex(/^[^\s@]+@[^\s@]+$/, { error: 'This is not an e-mail address.' })
          .optional()
          .describe('It counts only if the provider has verified it.'),
        role: z.enum(MEMBER_ROLES),
      })
      .refine(({ group, email }) => (group === undefined) !== (email === undefined), {
        error: 'Give each member a group or an email, not both.',
      }),
  )
  .max(LIMITS.membersPerWorkspace, {
    error: `A workspace can have at most ${LIMITS.membersPerWorkspace} members. A group counts as one.`,
  })
  .describe('Who gets a role through single sign-on.');

/** In the query or the body of a call that is about all of a workspace's links. */
export const namedWorkspace = z
  .string()
  .max(32)
  .optional()
  .describe('The id of a workspace, for the admin. A key has its own.');

export const workspaceRequest = z.strictObject({
  name: name.describe('Only its members and the admin see it.'),
  zone: zone.nullish().describe('The IANA zone in which its days begin. By default the server’s.'),
});

export const workspaceEdit = workspaceRequest.partial().extend({
  members: members.nullish(),
  check_links: z
    .boolean()
    .nullish()
    .describe('Check its links’ destinations now, and then once a week. It must be trusted.'),
  trusted: z.boolean().optional().describe('Only the admin sets this.'),
});

export const keyRequest = z.strictObject({
  name: name.describe('Who or what uses it. The activity names it.'),
  role,
  tag: line('The tag', 1, LIMITS.tagLength)
    .refine((text) => text.trim() !== '', { error: 'The tag is blank.' })
    .nullish()
    .describe('For a reporter: it reads only the links that have this tag.'),
  expires_at: instant('The expiry').nullish().describe('When it stops working. By default never.'),
  secret: z
    .string()
    .regex(new RegExp(`^[!-~]{${LIMITS.minSecretLength},${LIMITS.secretLength}}$`), {
      error: `The secret must have ${LIMITS.minSecretLength} to ${LIMITS.secretLength} ASCII characters without spaces.`,
    })
    .refine(couldBeGiven, { error: 'The secret cannot have the form of one of Shrink’s own keys or tokens.' })
    .nullish()
    .describe('For the admin: the key that another shortener’s clients have, in place of a new one.'),
  timed_signatures: z
    .boolean()
    .nullish()
    .describe('It also takes YOURLS’s signatures with a timestamp. For that it is kept, encrypted.'),
});

export const workspaceView = z.strictObject({
  id,
  name: z.string(),
  zone: z.string().describe('The IANA zone in which its days begin.'),
  createdAt: time,
  trusted: z
    .boolean()
    .describe(
      'False for one that was made anonymously: it has an address’s rate limits, and no members or webhooks.',
    ),
  checkLinks: z.boolean().describe('Its links’ destinations are checked once a week.'),
  role: role.describe('The caller’s. The admin is an owner of all.'),
  links: z.int().describe('How many links it has.'),
  members: members.nullable().describe('Null unless the caller is an owner.'),
});
export type WorkspaceView = z.infer<typeof workspaceView>;

const secret = z.string().describe('It is shown this once, and cannot be recovered.');

export const createdWorkspace = workspaceView.extend({ key: secret });

export const keyView = z.strictObject({
  id: z.string(),
  name: z.string(),
  role,
  tag: z.string().nullable().describe('The tag to which a reporter is confined.'),
  createdAt: time,
  expiresAt: time.nullable(),
  lastUsedAt: time.nullable().describe('To the minute, or null for never.'),
  givenSecret: z.boolean().describe('The admin gave its secret.'),
  timedSignatures: z.boolean().describe('It takes YOURLS’s signatures with a timestamp.'),
});
export type KeyView = z.infer<typeof keyView>;

export const createdKey = keyView.extend({ key: secret });
export type CreatedKey = z.infer<typeof createdKey>;

export const removed = z.strictObject({ id: z.string() });
export type Removed = z.infer<typeof removed>;

export const activityView = z.strictObject({
  at: time,
  by: z.string().describe('The name of the key or the person, as it was then.'),
  action: z.enum(ACTIONS),
  code: z.string().nullable().describe('The link, if it is about one.'),
  domain: z.string().nullable().describe('The link’s domain, if that has its own links.'),
  detail: z
    .string()
    .nullable()
    .describe('The fields of an edit, the name of a key or a tag, or a webhook’s host.'),
  from: z
    .string()
    .nullable()
    .optional()
    .describe(
      'The destination before an edit that changed it. Null if that is withdrawn, or the link is gone from the workspace.',
    ),
  to: z.string().nullable().optional().describe('The destination after that edit, likewise.'),
});

/** A workspace as it is stored and backed up. */
export const storedWorkspace = z.strictObject({
  id,
  name: z.string(),
  zone: zone.nullable(),
  createdAt: epochMs,
  trusted: z.boolean(),
  checkLinks: z.boolean().optional(),
  keys: z
    .array(
      z.strictObject({
        id: z.string(),
        name: z.string(),
        role,
        tag: z.string().optional(),
        hash: z.string(),
        given: z.boolean().optional(),
        sealed: z.string().optional(),
        createdAt: epochMs,
        expiresAt: epochMs.nullable(),
      }),
    )
    .max(LIMITS.keysPerWorkspace),
  members,
});

export const storedActivity = z
  .array(
    activityView
      .omit({ from: true, to: true })
      .extend({ at: epochMs, edit: z.strictObject({ linkId: z.string(), at: epochMs }).optional() }),
  )
  .max(LIMITS.activityEntries);
