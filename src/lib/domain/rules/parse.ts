import { parseDestination, type DestinationPolicy } from '../urls/destinations/destination';
import { parseDomainName } from '../urls/hosts/domain-name';
import { formatCount, LIMITS } from '../limits';
import { failure, success, type Result } from '../result';
import { isoTime } from '../time';
import type { Conditions, Rule, SplitPart } from './types';

/** Normalises conditions to the form in which they are stored and compared. */
function normalised(when: Conditions): Conditions {
  const { after, before, country, referrer } = when;
  return {
    ...when,
    ...(after && { after: isoTime(Date.parse(after)) }),
    ...(before && { before: isoTime(Date.parse(before)) }),
    ...(country && { country: country.map((code) => code.toUpperCase()) }),
    ...(referrer && { referrer: referrer.flatMap((typed) => parseDomainName(typed) ?? []) }),
  };
}

function parseRule(rule: Rule, policy: DestinationPolicy, field: string): Result<Rule> {
  const when = normalised(rule.when ?? {});
  const { zone, ...conditions } = when;
  const hasConditions = Object.values(conditions).some((value) => value !== undefined);
  if (when.after && when.before && when.after >= when.before) {
    return failure(
      'invalid_input',
      '“before” must be later than “after”, or the rule never holds.',
      `${field}.when.before`,
    );
  }
  if (rule.split === undefined) {
    if (!hasConditions)
      return failure('invalid_input', 'Add a condition, or the rule would always hold.', `${field}.when`);
    const url = parseDestination(rule.url ?? '', policy, `${field}.url`);
    return url.ok ? success({ when, url: url.value }) : url;
  }

  if (rule.url !== undefined)
    return failure('invalid_input', 'Give url or split, not both.', `${field}.split`);
  const split: SplitPart[] = [];
  for (const [index, part] of rule.split.entries()) {
    const url = parseDestination(part.url, policy, `${field}.split[${index}].url`);
    if (!url.ok) return url;
    split.push({ url: url.value, weight: part.weight });
  }
  return success(hasConditions ? { when, split } : { split });
}

/** Checks what the schema cannot: each destination as a link's own, and the fields of a rule together. */
export function parseRules(given: readonly Rule[], policy: DestinationPolicy): Result<Rule[]> {
  const rules: Rule[] = [];
  for (const [index, each] of given.entries()) {
    const rule = parseRule(each, policy, `rules[${index}]`);
    if (!rule.ok) return { ...rule, message: `Rule ${index + 1}: ${rule.message}` };
    rules.push(rule.value);
  }
  if (JSON.stringify(rules).length <= LIMITS.rulesLength) return success(rules);
  return failure(
    'invalid_input',
    `The rules are longer than ${formatCount(LIMITS.rulesLength)} characters in all. Shorten their URLs.`,
    'rules',
  );
}
