export const lineEndOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? '\n';

const [usualWidth, widest] = [80, 120];

/** A file's own way of writing. */
export class Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly newline: string;
  readonly indent: string;
  readonly braceSpace: string;
  readonly jsxQuote: string;
  /** How long a line may be, going by those that the file has. */
  readonly width: number;

  constructor(text: string) {
    this.quote = /(?:\bfrom\s*|\b(?:require|describe|it|test)\()(['"])/.exec(text)?.[1] ?? "'";
    const ends = text.match(/^(?:import .*['"]|\}\)|(?:const|var) .*\));?\r?$/gm) ?? [];
    this.semicolon = ends.length === 0 || ends.some((line) => line.includes(';')) ? ';' : '';
    this.jsxQuote = /<\w[^>]* \w+='/.test(text) ? "'" : '"';
    this.newline = lineEndOf(text);
    this.indent = /^\S.*\{\r?\n(?:\r?\n)*(\t| {2,4})[^\s*]/m.exec(text)?.[1] ?? '  ';
    this.width = Math.min(
      widest,
      Math.max(usualWidth, ...(text.match(/^.{81,}/gm) ?? []).slice(0, 100).map(({ length }) => length)),
    );
    this.braceSpace =
      /^(?:import|const) (?:\w+, )?\{\w/m.test(text) && !/^(?:import|const) (?:\w+, )?\{ \w/m.test(text) ? '' : ' ';
  }

  /** A module's name. */
  string(value: string): string {
    return this.quote + value.replaceAll(this.quote, `\\${this.quote}`) + this.quote;
  }

  braces(items: readonly string[]): string {
    return items.length === 0 ? '{}' : `{${this.braceSpace}${items.join(', ')}${this.braceSpace}}`;
  }
}
