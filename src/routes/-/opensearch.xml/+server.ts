import { siteNameOf } from '$lib/server/features/domains/brand';
import { originOfSet } from '$lib/server/features/origins';
import type { RequestHandler } from './$types';

/** The most that OpenSearch allows. */
const SHORT_NAME_LENGTH = 16;

const escaped = (text: string): string =>
  text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const GET: RequestHandler = ({ locals: { app, caller } }) => {
  const origin = escaped(originOfSet(app, caller, caller.arrivedOn));
  const name = [...(caller.arrivedOn ?? siteNameOf(app, null))].slice(0, SHORT_NAME_LENGTH).join('');
  const description = `<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>${escaped(name)}</ShortName>
  <Description>Open a short link of ${origin} by its code.</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Image width="32" height="32" type="image/x-icon">${origin}/favicon.ico</Image>
  <Url type="text/html" method="get" template="${origin}/-/go?q={searchTerms}"/>
</OpenSearchDescription>
`;
  return new Response(description, { headers: { 'content-type': 'application/opensearchdescription+xml' } });
};
