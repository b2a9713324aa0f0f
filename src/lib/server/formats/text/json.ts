/** Parses JSON. Returns undefined if the text is not valid. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Drops the comments and trailing commas of a file that was edited by hand. */
function withoutExtras(text: string): string {
  return text
    .replace(/("(?:[^"\\]|\\.)*"?)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '$1')
    .replace(/("(?:[^"\\]|\\.)*"?)|,(?=\s*[}\]])/g, '$1');
}

export function parseLooseJson(text: string): unknown {
  return parseJson(text) ?? parseJson(withoutExtras(text));
}
