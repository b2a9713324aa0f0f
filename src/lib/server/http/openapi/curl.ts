import { EXAMPLE_CODE, type Route } from '../../operations/declaration';
import { tokenUse } from './tokens';

const TOKEN_VARIABLES = { owner: '$TOKEN', admin: '$ADMIN_TOKEN' };

const VARIABLE = /^\$[A-Z_]+$/;

/** One word for a POSIX shell. */
function quoted(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function exampleUrl({ path, example = {} }: Route, origin: string): string {
  const filled = (value: string): string => value.replaceAll('{origin}', origin);
  const params: Record<string, string> = { code: EXAMPLE_CODE, ...example.params };
  const query = Object.entries(example.query ?? {}).map(
    ([name, value]) => `${name}=${encodeURIComponent(filled(value))}`,
  );
  const target = path.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = params[name] ?? '';
    return VARIABLE.test(value) ? value : encodeURIComponent(value);
  });
  const rest = target + (query.length > 0 ? `?${query.join('&')}` : '');
  // Only a variable leaves a dollar sign unencoded. The origin may come from a request, and stays text.
  if (!rest.includes('$')) return quoted(origin + rest);
  return quoted(origin) === origin ? `"${origin}${rest}"` : `${quoted(origin)}"${rest}"`;
}

/** The route's example as a command. A token comes from a shell variable, and so does a value that names one. */
export function curlCommand(route: Route, origin: string): string {
  const { method, answers, example: { body, file, output } = {} } = route;
  const token = tokenUse(route);
  const impliedMethod = body === undefined && file === undefined ? 'GET' : 'POST';
  const redirects = !Object.keys(answers).some((status) => status.startsWith('2'));
  const streams = answers[200]?.media?.includes('text/event-stream');
  const start = ['curl', streams && '-N', redirects && '-i', method !== impliedMethod && `-X ${method}`];
  return [
    [...start, exampleUrl(route, origin)].filter(Boolean).join(' '),
    token && !token.optional && `-H "Authorization: Bearer ${TOKEN_VARIABLES[token.of]}"`,
    body !== undefined && `-d ${quoted(JSON.stringify(body)).replace(/"(\$[A-Z_]+)"/g, `"'"$1"'"`)}`,
    file !== undefined && `--data-binary ${quoted(file)}`,
    output !== undefined && `-o ${quoted(output)}`,
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}
