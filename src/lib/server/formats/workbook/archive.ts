// A workbook is a ZIP archive of XML files. Each is read as a stream.
import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import sax from 'sax';
import { fromRandomAccessReaderPromise, RandomAccessReader, type Entry } from 'yauzl';
import type { Upload } from '../../platform/upload';
import { ROW_LENGTH } from '../text/lines';

const MAX_ENTRIES = 10_000;
/** The parser keeps every open element with its attributes. No spreadsheet program comes near these limits. */
const MAX_DEPTH = 64;
const MAX_ATTRIBUTES = 256;
const MAX_OPEN_CHARACTERS = 2 ** 20;

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace's prefix. `close` gets the text since the element's start or last child. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

export interface Archive {
  /** Unpacked, of one file or of all. A file that holds more than it declares fails when it is read. */
  bytes(path?: string): number;
  /** Pauses after each piece with the share that is read, from 0 to 1. A file that is missing is empty. */
  walk(path: string, handlers: XmlHandlers): AsyncIterable<number>;
  read(path: string, handlers: XmlHandlers): Promise<void>;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Stops growing a little beyond ROW_LENGTH, which is enough for the row to be refused as too long. */
export function joinText(text: string, more: string): string {
  return text.length > ROW_LENGTH ? text : text + more;
}

function createParser({ open, close }: XmlHandlers): sax.SAXParser {
  const parser = sax.parser(true, { position: true });
  let [text, attributeCount] = ['', 0];
  /** For each open element, what `characters` was before its attributes were added. */
  const held: number[] = [];
  let characters = 0;
  parser.onopentagstart = () => {
    if (held.push(characters) > MAX_DEPTH) throw new Error('its elements are nested too deeply');
    attributeCount = 0;
  };
  parser.onattribute = ({ name, value }) => {
    if (++attributeCount > MAX_ATTRIBUTES || (characters += name.length + value.length) > MAX_OPEN_CHARACTERS)
      throw new Error('an element has too many attributes');
  };
  parser.onerror = (error) => {
    throw error;
  };
  parser.ontext = parser.oncdata = (more) => void (text = joinText(text, more));
  parser.onopentag = ({ name, attributes }) => {
    text = '';
    const named = Object.entries(attributes).map(([key, value]) => [localName(key), value]);
    open?.(localName(name), Object.fromEntries(named) as Attributes);
  };
  parser.onclosetag = (name) => {
    characters = held.pop() ?? 0;
    close?.(localName(name), text);
    text = '';
  };
  return parser;
}

export async function openArchive(upload: Upload): Promise<Archive> {
  const reader = new (class extends RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return Readable.from(upload.chunks(start, end), { objectMode: false });
    }
  })();
  const zip = await fromRandomAccessReaderPromise(reader, upload.size, { autoClose: false });
  if (zip.entryCount > MAX_ENTRIES) throw new Error(`it holds more than ${MAX_ENTRIES} files`);
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);

  const archive: Archive = {
    bytes: (path) =>
      path === undefined
        ? [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0)
        : (entries.get(path.toLowerCase())?.uncompressedSize ?? 0),
    async *walk(path, handlers) {
      const entry = entries.get(path.toLowerCase());
      if (!entry) return;
      const [parser, decoder] = [createParser(handlers), new TextDecoder()];
      let read = 0;
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        parser.write(decoder.decode(chunk, { stream: true }));
        yield (read += chunk.length) / entry.uncompressedSize;
        await setImmediate();
      }
      parser.close();
    },
    async read(path, handlers) {
      for await (const share of archive.walk(path, handlers)) void share;
    },
  };
  return archive;
}

export interface Relation {
  /** The last word of its type, such as `worksheet`. */
  kind: string;
  /** A path in the archive, or the address of a hyperlink. */
  target: string;
}

export function relationsPath(path: string): string {
  return posix.join(posix.dirname(path), '_rels', `${posix.basename(path)}.rels`);
}

/** What the file at this path points at, by id. The empty path is the archive itself. */
export async function readRelations(archive: Archive, path: string): Promise<Map<string, Relation>> {
  const relations = new Map<string, Relation>();
  await archive.read(relationsPath(path), {
    open(name, { Id = '', Type = '', Target = '', TargetMode }) {
      if (name !== 'Relationship') return;
      const target =
        TargetMode === 'External' ? Target : posix.resolve('/', posix.dirname(path), Target).slice(1);
      relations.set(Id, { kind: Type.slice(Type.lastIndexOf('/') + 1), target });
    },
  });
  return relations;
}
