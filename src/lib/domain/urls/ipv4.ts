const DOT = 46;
const ZERO = 48;

/** A valid dotted address as a number. It allocates nothing, since every redirect calls it. */
export function ipv4Number(address: string): number {
  let number = 0;
  let part = 0;
  for (let index = 0; index < address.length; index++) {
    const character = address.charCodeAt(index);
    if (character === DOT) {
      number = number * 256 + part;
      part = 0;
    } else part = part * 10 + character - ZERO;
  }
  return number * 256 + part;
}
