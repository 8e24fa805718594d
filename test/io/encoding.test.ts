import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../src/io/encoding.js';

const text = "it('café', () => {});\r\n";

describe('decode', () => {
  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 LE without a mark', Buffer.from(text, 'utf16le')],
    ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(text, 'latin1')],
  ])('reads %s, and gives the same bytes back', (_, bytes) => {
    const decoded = decode(bytes);
    expect(decoded.text).toBe(text);
    expect(encode(decoded.text, decoded.encoding)).toEqual(bytes);
  });

  it('reads Windows-1252, and keeps each of its bytes', () => {
    const bytes = Buffer.from(Array.from({ length: 128 }, (_, index) => 0x80 + index));
    const decoded = decode(bytes);
    expect(decoded.text.slice(0, 1) + decoded.text.slice(0x13, 0x15)).toBe('€“”');
    expect(encode(decoded.text, decoded.encoding)).toEqual(bytes);
  });

  it.each(['', '\n', 'a', '{}'])('reads %j as UTF-8', (short) => {
    expect(decode(Buffer.from(short))).toEqual({ text: short, encoding: { charset: 'utf-8', bom: false } });
  });

  it('refuses bytes that are no text', () => {
    expect(() => decode(Buffer.from(Array.from({ length: 256 }, (_, index) => index)))).toThrow('binary');
    expect(() => decode(Buffer.from([0xef, 0xbb, 0xbf, 0xe9]))).toThrow('marked as UTF-8');
  });
});

it('escapes a character that a legacy encoding lacks', () => {
  expect(encode("'é✓'", { charset: 'windows-1252', bom: false }).toString('latin1')).toBe("'é\\u2713'");
});
