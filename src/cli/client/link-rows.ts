import { formatCount } from '$lib/domain/limits';
import type { Rule } from '$lib/domain/rules/types';
import { describeConditions, describeShares } from '$lib/domain/rules/words';
import type { Peek } from '$lib/domain/links/responses';
import type { Row } from './output';

/** 2030-01-31 18:00 UTC */
export function shownTime(time: string | null): string | null {
  return time && `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;
}

function ruleText(rule: Rule): string {
  const conditions = describeConditions(rule.when).map(({ text }) => text);
  const parts = rule.split ?? [];
  const shares = describeShares(parts);
  const leadsTo = rule.url ?? parts.map(({ url }, index) => `${url} (${shares[index]})`).join(', ');
  return `${conditions.join('; ') || 'Always'} → ${leadsTo}`;
}

type Shown = Omit<
  Peek,
  'currentDestination' | 'uniqueVisitors' | 'matchedRule' | 'conditions' | 'history' | 'earlierLinkEndedAt'
>;

/** What both a peek and the owner's view say of a link. */
export function linkRows(link: Shown): Row[] {
  const limit = link.maxClicks === null ? '' : ` of at most ${formatCount(link.maxClicks)}`;
  return [
    ['Short URL', link.shortUrl],
    ['Destination', link.originalUrl ?? 'hidden'],
    ...(link.rules ?? []).map((rule, index): Row => [`Rule ${index + 1}`, ruleText(rule)]),
    ['State', link.state.replace('_', ' ')],
    ['Created', shownTime(link.createdAt)],
    ['Expires', shownTime(link.expiresAt) ?? 'never'],
    ['After its end', link.expiredUrl],
    ['Password', link.passwordProtected && 'required'],
    ['Path', link.forwardPath && 'passed on'],
    ['Query', link.forwardQuery && 'passed on'],
    ['Locked', link.locked ? 'yes' : 'no'],
    ['Clicks', `${link.clicks === null ? 'private' : formatCount(link.clicks)}${limit}`],
  ];
}
