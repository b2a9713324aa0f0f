/** The tags of an Accept-Language header in lower case, by weight, and among equals in their order. */
export function weightedLanguages(acceptLanguage: string): string[] {
  return acceptLanguage
    .toLowerCase()
    .split(',')
    .map((item) => {
      const [tag = '', ...parameters] = item.split(';').map((part) => part.trim());
      const weight = Number(parameters.find((part) => /^q\s*=/.test(part))?.split('=')[1] ?? 1);
      return { tag: tag.replaceAll('_', '-'), weight };
    })
    .filter(({ tag, weight }) => /^[a-z]/.test(tag) && weight > 0)
    .sort((one, other) => other.weight - one.weight)
    .map(({ tag }) => tag);
}
