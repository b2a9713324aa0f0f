import type { CallToolResult, Tool } from '@modelcontextprotocol/server';
import type { z } from 'zod';
import { changeResult, undoResult } from '$lib/domain/changes/schema';
import { linkList } from '$lib/domain/links/link-list';
import { peek, releasedLink } from '$lib/domain/links/responses';
import { failureBodyOf, type Result } from '$lib/domain/result';
import { analytics } from '$lib/domain/statistics/analytics';
import { statistics } from '$lib/domain/statistics/schema';
import { toJsonSchema } from '../openapi/json-schema';
import {
  changeArguments,
  undoArguments,
  expandArguments,
  listArguments,
  peekArguments,
  periodArguments,
  searchArguments,
  shortenArguments,
  shortenedLink,
  statisticsArguments,
} from './schema';

interface ToolDefinition {
  title: string;
  description: string;
  input: z.ZodObject;
  output: z.ZodObject;
  /** An assistant asks its user before it calls a tool that writes, and warns of one that uses up or changes something. */
  effect: 'reads' | 'adds' | 'uses up' | 'changes';
}

const TOOLS = {
  shorten_url: {
    title: 'Shorten a URL',
    description:
      'Creates a short link, and returns it as shortUrl. Only url is required. For campaign tags, give utm_source, utm_medium and utm_campaign together. The manageToken and manageUrl in the result edit and delete the link and are shown this once: give them to the user, and never publish them with the link. With a workspace’s key, the link is that workspace’s, and has no manageToken.',
    input: shortenArguments,
    output: shortenedLink,
    effect: 'adds',
  },
  expand_url: {
    title: 'Open a short link',
    description:
      'Returns the destination of a short link as a visitor would get it. This counts a click, and uses one up if the link has a click limit. To only see where a link leads, use peek_url.',
    input: expandArguments,
    output: releasedLink,
    effect: 'uses up',
  },
  peek_url: {
    title: 'Peek at a short link',
    description:
      'Shows where a short link leads, with its rules, expiry and earlier destinations, and counts nothing. The destination of a link with a password or a click limit is null without its manageToken.',
    input: peekArguments,
    output: peek,
    effect: 'reads',
  },
  url_stats: {
    title: 'Read a link’s statistics',
    description:
      'Returns the clicks and unique visitors of a short link, by day and hour, with its referrers, countries and campaigns. It counts nothing.',
    input: statisticsArguments,
    output: statistics,
    effect: 'reads',
  },
  period_stats: {
    title: 'Read a period’s statistics',
    description:
      'Returns clicks and visitors from one day to another, by default the last 30, with the period before, the top links, sources, countries and campaigns. Give code for one link, or tag or domain for many; with none it covers the workspace. Many links need a key or the admin token.',
    input: periodArguments,
    output: analytics,
    effect: 'reads',
  },
  list_links: {
    title: 'List links',
    description:
      'Returns a page of the workspace’s links with their destinations, tags and clicks, the newest or the most clicked first. It needs a key, or the admin token for all links. For more, give nextCursor as cursor.',
    input: listArguments,
    output: linkList,
    effect: 'reads',
  },
  search_links: {
    title: 'Search links',
    description:
      'Finds the workspace’s links by words in their code, title or destination. Use it to see whether a URL has a short link already. It needs a key, or the admin token for all links. While nextCursor is not null there may be more, even after an empty page.',
    input: searchArguments,
    output: linkList,
    effect: 'reads',
  },
  change_links: {
    title: 'Change many links',
    description:
      'Replaces the start of destinations, or sets options, on the links that are named or that pass a filter. It is a dry run unless dry_run is false: show the user its count and sample, and ask before you change anything. It needs an editor’s key, or the admin token. The id in the result undoes it.',
    input: changeArguments,
    output: changeResult,
    effect: 'changes',
  },
  undo_change: {
    title: 'Undo a change',
    description: 'Takes back what change_links did. A link that was edited since is skipped.',
    input: undoArguments,
    output: undoResult,
    effect: 'changes',
  },
} satisfies Record<string, ToolDefinition>;

export type ToolName = keyof typeof TOOLS;

export function isToolName(name: string): name is ToolName {
  return Object.hasOwn(TOOLS, name);
}

/** Clients hold results against the schema, and `shrink mcp` may be older than a server that adds a field. */
function openToNewFields(schema: object): Tool['outputSchema'] {
  const isClosing = (key: string, value: unknown): boolean => key === 'additionalProperties' && !value;
  return JSON.parse(JSON.stringify(schema, (key, value) => (isClosing(key, value) ? undefined : value)));
}

/** What `tools/list` answers, over either transport. */
export const TOOL_LIST: Tool[] = Object.entries<ToolDefinition>(TOOLS).map(
  ([name, { title, description, input, output, effect }]) => ({
    name,
    title,
    description,
    inputSchema: toJsonSchema(input, 'input') as Tool['inputSchema'],
    outputSchema: openToNewFields(toJsonSchema(output, 'output')),
    annotations: {
      title,
      readOnlyHint: effect === 'reads',
      idempotentHint: effect === 'reads',
      destructiveHint: effect === 'uses up' || effect === 'changes',
      // No tool requests a destination.
      openWorldHint: false,
    },
  }),
);

/** A refusal has the API's fields, as text only: structured content would have to fit the output schema. */
export function toToolResult(result: Result<Record<string, unknown>>): CallToolResult {
  const asText = (value: object): CallToolResult['content'] => [
    { type: 'text', text: JSON.stringify(value) },
  ];
  if (result.ok) return { content: asText(result.value), structuredContent: result.value };
  const refusal = { ...failureBodyOf(result), retryAfterSeconds: result.retryAfterSeconds };
  return { content: asText(refusal), isError: true };
}
