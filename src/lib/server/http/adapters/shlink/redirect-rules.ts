// A rule of Shlink's has conditions that must all hold, each with one value. One of Shrink's may list several values.
import { json } from '@sveltejs/kit';
import type { Link } from '$lib/domain/links/link';
import { failure, success, type Result } from '$lib/domain/result';
import type { Conditions, Rule } from '$lib/domain/rules/types';
import {
  fromShlink,
  shlinkRules,
  type ShlinkCondition,
  type ShlinkRules,
} from '$lib/domain/transfer/shlink-rules';
import { openLink, reviseLink } from '../../../features/links/manage';
import type { Handler } from '../protocol';
import { notImplemented } from './problems';
import { aboutLink, atomTime, onQueryDomain, readBody } from './shapes';

/** Of those that one of Shrink's rules is spelt out as. */
const MOST_RULES = 250;

const INEXPRESSIBLE = notImplemented(
  'This link has rules that Shlink’s protocol cannot express. Read and change them on its manage page, or at /api/v1/links.',
);

function toRules({ redirectRules }: ShlinkRules): Result<object[]> {
  const rules: object[] = [];
  for (const { longUrl, conditions } of redirectRules) {
    const when = new Map<string, unknown>();
    for (const each of conditions) {
      const entry = fromShlink(each);
      if (entry === null || when.has(entry[0])) {
        const fault = `${entry ? 'a second' : 'a'} condition of the type “${each.type.slice(0, 64)}”`;
        return failure(
          'invalid_input',
          `Rule ${rules.length + 1}: Shrink’s rules cannot have ${fault}.`,
          'rules',
        );
      }
      when.set(...entry);
    }
    rules.push({ url: longUrl, when: Object.fromEntries(when) });
  }
  return success(rules);
}

function queryCondition({ name, equals }: NonNullable<Conditions['query']>): ShlinkCondition {
  const type =
    equals === undefined ? 'any-value-query-param' : equals ? 'query-param' : 'valueless-query-param';
  return { type, matchKey: name, matchValue: equals || null };
}

/** One rule for each combination of the listed values. Null if Shlink has no words for it. */
function spellOut({ url, when = {} }: Rule): object[] | null {
  const { device, language, country, query, before, after, zone, ...others } = when;
  if (url === undefined || Object.keys(others).length > 0) return null;
  const of = (type: string, values: (string | null)[] = []): ShlinkCondition[] =>
    values.map((matchValue) => ({ type, matchKey: null, matchValue }));
  const choices = [
    of('device', device),
    of('language', language),
    of('geolocation-country-code', country),
    query ? [queryCondition(query)] : [],
    of('after-date', after ? [atomTime(Date.parse(after))] : []),
    of('before-date', before ? [atomTime(Date.parse(before))] : []),
  ].filter((choice) => choice.length > 0);
  if (choices.reduce((count, choice) => count * choice.length, 1) > MOST_RULES) return null;
  return choices
    .reduce<ShlinkCondition[][]>(
      (rules, choice) => rules.flatMap((rule) => choice.map((one) => [...rule, one])),
      [[]],
    )
    .map((conditions) => ({ longUrl: url, conditions }));
}

/** All or none: a client that was shown some would remove the others when it saves. */
function answerWith(link: Link): Result<Response> {
  const rules = link.rules.map(spellOut);
  if (rules.includes(null)) return INEXPRESSIBLE;
  const redirectRules = rules.flat().map((rule, index) => ({ ...rule, priority: index + 1 }));
  return success(json({ defaultLongUrl: link.url, redirectRules }));
}

export const getRules: Handler = async (call) => {
  const link = await openLink(call.app, onQueryDomain(call), { code: call.name });
  return link.ok ? answerWith(link.value) : aboutLink(call, link);
};

export const setRules: Handler = async (call) => {
  const body = await readBody(call, shlinkRules);
  const rules = body.ok ? toRules(body.value) : body;
  if (!rules.ok) return rules;
  const changed = await reviseLink(call.app, onQueryDomain(call), { code: call.name }, () => ({
    rules: rules.value,
  }));
  return changed.ok ? answerWith(changed.value.link) : aboutLink(call, changed);
};
