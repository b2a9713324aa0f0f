import { CommandError } from './errors';

export interface Line {
  number: number;
  text: string;
}

/** Lines, trimmed and by default without the blank ones, as many at a time as have arrived. PowerShell writes UTF-16. */
export async function* linesOf(
  chunks: AsyncIterable<Buffer>,
  maxLength: number,
  keepBlank = false,
): AsyncIterable<Line[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  let number = 0;
  const numbered = (texts: string[]): Line[] =>
    texts
      .map((text) => ({ number: ++number, text: text.trim() }))
      .filter(({ text }) => keepBlank || text !== '');
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(chunk[0] === 0xff && chunk[1] === 0xfe ? 'utf-16le' : 'utf-8');
    const texts = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = texts.pop() ?? '';
    yield numbered(texts);
    if (rest.length > maxLength) {
      throw new CommandError(`Line ${number + 1} is too long to read.`, { reason: 'too_large' });
    }
  }
  yield numbered(rest === '' ? [] : [rest]);
}
