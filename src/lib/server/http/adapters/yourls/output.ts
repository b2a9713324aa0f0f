import { plainText } from '../protocol';

type Value = string | number | Fields;
export interface Fields {
  [name: string]: Value;
}

export interface Answer {
  fields: Fields;
  /** All that the format `simple` says. */
  simple: string;
}

const CALLBACK = /^[\w$.]{1,128}$/;
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The names are ours. Only the values can be a user's. */
function elements(fields: Fields): string {
  const text = (value: string | number): string =>
    String(value)
      .replace(NOT_IN_XML, '\ufffd')
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;');
  return Object.entries(fields)
    .map(([name, value]) => `<${name}>${typeof value === 'object' ? elements(value) : text(value)}</${name}>`)
    .join('');
}

/** In ASCII and without markup, so that it means the same in any charset and inside a page. */
function scriptJson(fields: Fields): string {
  return JSON.stringify(fields).replace(
    /[^ -~]|[<>&]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function callbackOf(params: Map<string, string>): string {
  return params.get('callback') ?? params.get('jsonp') ?? '';
}

export function hasBadCallback(params: Map<string, string>): boolean {
  return params.get('format') === 'jsonp' && !CALLBACK.test(callbackOf(params));
}

export function render(params: Map<string, string>, { fields, simple }: Answer): Response {
  const status = Number(fields.statusCode || fields.errorCode || 200);
  const typed = (type: string, body: string): Response =>
    new Response(body, { status, headers: { 'content-type': `${type}; charset=utf-8` } });
  switch (hasBadCallback(params) ? 'json' : (params.get('format') ?? 'xml')) {
    case 'xml':
      return typed(
        'application/xml',
        `<?xml version="1.0" encoding="UTF-8"?>\n${elements({ root: fields })}\n`,
      );
    case 'json':
      return typed('application/json', JSON.stringify(fields));
    case 'jsonp':
      return typed('application/javascript', `${callbackOf(params)}(${scriptJson(fields)})`);
    default:
      return plainText(simple, status);
  }
}
