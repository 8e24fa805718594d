// Test runners read every file as UTF-8. To them the `ö` of a Latin-1 file is a stray byte, and another character than
// the `ö` of a UTF-8 file. So while a file is converted, each such byte is a character of the private use area.
import type { SourceFile } from '../../convert/index.js';
import { encode, latin1, toText, unicodeEscape } from '../../io/encoding.js';
import { readIfPresent } from '../../io/read.js';
import type { FileConversion } from '../../model/conversion.js';
import type { Environment } from '../../project/environment.js';

const offset = 0xee00;
const standIns = /[\uee80-\ueeff]+/g;
const beyondAscii = /\P{ASCII}+/gu;
/** Line comments are matched so that they can be passed over. */
const foreignLetter = /^[ \t]*\/\/.*|[\x80-\uee7f\uef00-\uffff]/gm;

const createState = (): { hasStandIns: boolean } => ({ hasStandIns: false });

function isLatin1({ path, text }: SourceFile): boolean {
  return text.search(beyondAscii) >= 0 && readIfPresent(path)?.encoding.charset === latin1.charset;
}

/** The text to convert, or to follow an import into. */
export function withStandIns(file: SourceFile, { perRun }: Environment): string {
  if (!isLatin1(file)) return file.text;
  perRun(createState).hasStandIns = true;
  return file.text.replace(beyondAscii, (letters) =>
    Array.from(encode(letters, latin1), (byte) => String.fromCharCode(offset + byte)).join(''),
  );
}

const bytesOf = (run: string): Buffer => Buffer.from(Array.from(run, (char) => char.charCodeAt(0) - offset));
export const asWritten = (text: string): string => text.replace(standIns, (run) => toText(bytesOf(run), latin1));
const asRun = (text: string): string => text.replace(standIns, (run) => bytesOf(run).toString());

const escaped = (found: string): string => (found.length === 1 ? unicodeEscape(found) : found);

const inStrings = <Data>(data: Data, change: (text: string) => string): Data =>
  JSON.parse(change(JSON.stringify(data))) as Data;

/** Gives a Latin-1 file its own letters back, and writes those from elsewhere so that the runner reads the same. */
export function withoutStandIns(file: SourceFile, conversion: FileConversion, { perRun }: Environment): FileConversion {
  if (!perRun(createState).hasStandIns) return conversion;
  const { output, split, support, staleSnapshots, ...rest } = conversion;
  const inCode = isLatin1(file) ? (text: string): string => asWritten(text.replace(foreignLetter, escaped)) : asRun;
  return {
    ...inStrings(rest, asWritten),
    output: output === file.text ? output : inCode(output),
    split: split && { ...split, text: inCode(split.text), snapshots: inStrings(split.snapshots, asRun) },
    support: support.map((one) => (one.text.search(standIns) < 0 ? one : { ...one, text: asRun(one.text) })),
    staleSnapshots: inStrings(staleSnapshots, asRun),
  };
}
