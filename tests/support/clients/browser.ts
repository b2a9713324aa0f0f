import type { Shrink } from '../server';
import type { SendOptions } from './http';

/** A browser without scripts: it keeps its cookies, and sends forms. */
export function browserOn(shrink: Shrink, cookies = new Map<string, string>()) {
  const cookie = () => [...cookies].map((pair) => pair.join('=')).join('; ');

  async function visit(path: string, { headers, ...options }: SendOptions = {}) {
    const reply = await shrink.visit(path, { ...options, headers: { cookie: cookie(), ...headers } });
    for (const line of reply.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line)!;
      if (value) cookies.set(name!, value);
      else cookies.delete(name!);
    }
    return reply;
  }

  const submit = (path: string, fields: Record<string, string> = {}, headers = {}) =>
    visit(path, {
      method: 'POST',
      headers: { origin: shrink.origin, 'content-type': 'application/x-www-form-urlencoded', ...headers },
      body: String(new URLSearchParams(fields)),
    });

  return { cookie, visit, submit };
}
