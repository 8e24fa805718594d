import { isUtf8 } from 'node:buffer';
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

const bom = '\ufeff';
const sampleSize = 8000;

// Bytes 0x80 to 0x9f. Node's own decoder treats them as Latin-1 in some versions, and has no encoder.
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function detect(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { charset: 'utf-16le', bom: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { charset: 'utf-16be', bom: true };
  const sample = bytes.subarray(0, sampleSize);
  if (sample.includes(0)) {
    // Code is mostly ASCII, so in UTF-16 one byte of most pairs is zero.
    const share = (side: number): number =>
      sample.filter((byte, index) => byte === 0 && index % 2 === side).length / (sample.length / 2);
    if (share(1) > 0.5 && share(0) < 0.1) return { charset: 'utf-16le', bom: false };
    if (share(0) > 0.5 && share(1) < 0.1) return { charset: 'utf-16be', bom: false };
  }
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (isUtf8(bytes)) return { charset: 'utf-8', bom: marked };
  if (marked) throw new SourceError('it is marked as UTF-8 but holds bytes that are not; save it again as UTF-8');
  return { charset: 'windows-1252', bom: false };
}

function toText(bytes: Buffer, charset: Encoding['charset']): string {
  if (charset === 'utf-8') return bytes.toString('utf8');
  if (charset === 'windows-1252') {
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => windows1252.charAt(char.charCodeAt(0) - 0x80));
  }
  if (bytes.length % 2 === 1) throw new SourceError('it is a binary file, or UTF-16 that was cut short');
  return (charset === 'utf-16le' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
}

/** A stray control character in a string does not make a file binary; many of them do. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, sampleSize);
  // eslint-disable-next-line no-control-regex
  const controls = sample.match(/[\x00-\x08\x0e-\x1a\x1c-\x1f]/g)?.length ?? 0;
  return controls > sample.length / 50;
}

/** Reads bytes as text, so that `encode` gives the same bytes back. Throws a `SourceError` where they are not text. */
export function decode(bytes: Buffer): Decoded {
  const encoding = detect(bytes);
  const text = toText(bytes, encoding.charset).slice(encoding.bom ? 1 : 0);
  if (isBinary(text)) throw new SourceError('it is a binary file');
  return { text, encoding };
}

function toWindows1252(char: string): string {
  const index = windows1252.indexOf(char);
  if (index >= 0) return String.fromCharCode(0x80 + index);
  // Only a string that the conversion brought in from another file can hold such a character.
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function encode(text: string, encoding: Encoding): Buffer {
  const marked = encoding.bom ? bom + text : text;
  switch (encoding.charset) {
    case 'utf-8':
      return Buffer.from(marked, 'utf8');
    case 'utf-16le':
      return Buffer.from(marked, 'utf16le');
    case 'utf-16be':
      return Buffer.from(marked, 'utf16le').swap16();
    case 'windows-1252':
      return Buffer.from(text.replace(/[\u0100-\uffff]/g, toWindows1252), 'latin1');
  }
}
