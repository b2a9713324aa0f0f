import { formatCount } from '$lib/domain/limits';
import type { Peek } from '$lib/domain/links/responses';
import { linkRows, shownTime } from '../client/link-rows';
import { print, table, type OutputOptions, type Row } from '../client/output';
import { callForLink, findTarget, type TokenOptions } from '../client/target';
import { findConnection } from '../connection';

function rowsOf(link: Peek): Row[] {
  const earlier = (link.history ?? []).map(({ url, rules, forwardPath, replacedAt, withdrawn }): Row => {
    const withRules = rules?.length ? ' with rules' : '';
    return [
      'Earlier',
      `${url ?? (withdrawn ? 'withdrawn' : 'hidden')}${withRules}${forwardPath ? ', path passed on' : ''}, until ${shownTime(replacedAt)}`,
    ];
  });
  return [
    ...linkRows(link),
    [
      'This path',
      link.forwardPath && link.currentDestination !== link.originalUrl && link.currentDestination,
    ],
    [
      'Used before',
      link.earlierLinkEndedAt && `by another link, until ${shownTime(link.earlierLinkEndedAt)}`,
    ],
    ['Visitors', link.uniqueVisitors !== null && formatCount(link.uniqueVisitors)],
    ...earlier,
  ];
}

export async function peek(link: string, options: OutputOptions & TokenOptions): Promise<void> {
  const { data } = await callForLink<Peek>(await findTarget(findConnection(), link, options), 'peek');
  await print(options, data, () => table(rowsOf(data)));
}
