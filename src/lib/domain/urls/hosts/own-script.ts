const ONE_SCRIPT = [
  /^[a-z\u00df-\u00f6\u00f8-\u0130\u0132-\u017e\u0218-\u021b\u1ea0-\u1ef9\d-]+$/u,
  // In these two, it also takes a letter that looks like no Latin one.
  /^(?=.*[бджзилфцчшщыэюяїє])[\p{Script=Cyrillic}\d-]+$/u,
  /^(?=.*[βδζθλμξπςφψάέήίόύώ])[\p{Script=Greek}\d-]+$/u,
  /^[\p{Lo}\p{Mn}\p{Mc}ー\d-]+$/u,
];

/** A host name in its own script. Null if it has none, or if that spelling could pass for another name. */
export function inOwnScript(hostname: string, toUnicode: (hostname: string) => string): string | null {
  if (!hostname.includes('xn--')) return null;
  try {
    const name = toUnicode(hostname);
    const isPlain = name.split('.').every((label) => ONE_SCRIPT.some((script) => script.test(label)));
    return isPlain && new URL(`http://${name}`).hostname === hostname ? name : null;
  } catch {
    return null;
  }
}
