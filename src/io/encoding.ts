import iconv from 'iconv-lite';
import { SourceError } from '../syntax/source-error.js';

/** How a file's text is stored. Latin-1 is read as Windows-1252, which gives the same bytes back. */
export interface Encoding {
  readonly charset: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';
  readonly bom: boolean;
}

export interface Decoded {
  /** Without a byte-order mark, and with its line ends as they were. */
  readonly text: string;
  readonly encoding: Encoding;
}

export const utf8: Encoding = { charset: 'utf-8', bom: false };
export const latin1: Encoding = { charset: 'windows-1252', bom: false };

const encodings: readonly Encoding[] = [
  utf8,
  ...(['utf-8', 'utf-16le', 'utf-16be'] as const).map((charset) => ({ charset, bom: true })),
  latin1,
  ...(['utf-16le', 'utf-16be'] as const).map((charset) => ({ charset, bom: false })),
];

export const toText = (bytes: Buffer, { charset }: Encoding): string => iconv.decode(bytes, charset);

export const unicodeEscape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A character that Windows-1252 lacks is written as an escape, where the library would write a question mark. */
export function encode(text: string, { charset, bom }: Encoding): Buffer {
  const fitting = (char: string): string =>
    iconv.encode(char, charset).toString() === '?' ? unicodeEscape(char) : char;
  return iconv.encode(charset === latin1.charset ? text.replace(/[\x80-\uffff]/g, fitting) : text, charset, {
    addBOM: bom,
  });
}

/** A stray control character in a string does not make a file binary; many of them do. */
function isText(text: string, { charset }: Encoding): boolean {
  const sample = text.slice(0, 8000);
  const controls = sample.match(/[^\P{Cc}\t-\r\x7f-\x9f]/gu)?.length ?? 0;
  // Almost any bytes are UTF-16 of some kind, but code has ASCII in it.
  return controls <= sample.length / 50 && (!charset.startsWith('utf-16') || /^$|[\s!-~]{2}/.test(text));
}

/** Reads bytes in the first encoding that gives them back. Throws a `SourceError` where they are not text. */
export function decode(bytes: Buffer): Decoded {
  for (const encoding of encodings) {
    const text = toText(bytes, encoding);
    if (text.startsWith('ï»¿'))
      throw new SourceError('it is marked as UTF-8 but holds bytes that are not; save it again as UTF-8');
    if (isText(text, encoding) && encode(text, encoding).equals(bytes)) return { text, encoding };
  }
  throw new SourceError('it is a binary file');
}
