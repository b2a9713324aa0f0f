import { formatCount, LIMITS } from '$lib/domain/limits';
import { failure, success, type Result } from '$lib/domain/result';
import { header, type Visit } from '$lib/domain/visits/visit';
import type { GateAnswers } from '../../features/visits/gate';

/** What the preview's form carries from the visitor's arrival, since its POST has neither of its own. */
export interface Arrival {
  query: string;
  /** An origin, or empty. The referrer's path is nobody's business. */
  referrer: string;
}

export interface GateForm extends GateAnswers {
  arrival: Arrival;
}

function originOf(referrer: string): string {
  const url = URL.parse(referrer);
  // Not `origin`, which is “null” for an app's referrer such as android-app://com.example.
  return url?.host ? `${url.protocol}//${url.host}` : '';
}

export function arrivalOf(visit: Visit): Arrival {
  return { query: visit.query, referrer: originOf(header(visit.headers, 'referer') ?? '') };
}

/** The fields come from the client, so they are held to what a request's own line and headers could carry. */
export function readGateForm(form: FormData): Result<GateForm> {
  const text = (name: string): string => {
    const value = form.get(name);
    return typeof value === 'string' ? value : '';
  };
  const url = new URL('http://query.invalid');
  url.search = `?${text('query')}`;
  const arrival = { query: url.search.slice(1), referrer: originOf(text('referrer')) };
  for (const [name, value] of Object.entries(arrival)) {
    if (value.length <= LIMITS.arrivalLength) continue;
    const message = `The ${name} is longer than ${formatCount(LIMITS.arrivalLength)} characters.`;
    return failure('invalid_input', message, name);
  }
  return success({
    arrival,
    password: text('password') || undefined,
    shown: text('shown') || undefined,
    formKey: text('form_key') || undefined,
  });
}

/** The POST as the visit that it completes. */
export function resumeVisit(visit: Visit, { query, referrer }: Arrival): Visit {
  return { ...visit, query, headers: { ...visit.headers, referer: referrer || undefined } };
}
