// An answer as it is kept for a repeat. The repeat brings the same request, so what the answer quotes of it is left out.

/** Starts the place of a quotation. A text that itself starts with it gets a second. */
const MARK = '\0';
/** Anything shorter is not worth looking for. */
const LEAST_QUOTED = 64;

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

export function packAnswer(answer: unknown, request: unknown): string {
  const source = textsIn(request).join('');
  return JSON.stringify(answer, (_, value: unknown) => {
    if (typeof value !== 'string') return value;
    const start = value.length < LEAST_QUOTED ? -1 : source.indexOf(value);
    if (start >= 0) return `${MARK}${start}-${start + value.length}`;
    return value.startsWith(MARK) ? MARK + value : value;
  });
}

export function unpackAnswer(packed: string, request: unknown): unknown {
  const source = textsIn(request).join('');
  return JSON.parse(packed, (_, value: unknown) => {
    if (typeof value !== 'string' || !value.startsWith(MARK)) return value;
    const [, start, end] = /^(\d+)-(\d+)$/.exec(value.slice(1)) ?? [];
    return start ? source.slice(Number(start), Number(end)) : value.slice(1);
  });
}
