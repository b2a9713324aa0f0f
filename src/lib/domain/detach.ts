/** V8 copies a shorter slice by itself. */
const MIN_SLICE_LENGTH = 13;

/** Copies a text that will be kept. A slice of a request would keep the whole request in memory. */
export function detach(text: string): string {
  return text.length < MIN_SLICE_LENGTH ? text : (JSON.parse(JSON.stringify(text)) as string);
}
