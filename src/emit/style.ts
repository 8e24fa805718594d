export const lineEndOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? '\n';

/** A file's own way of writing. */
export class Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly newline: string;
  readonly indent: string;
  private readonly braceSpace: string;

  constructor(text: string) {
    this.quote = /(?:\bfrom\s*|\b(?:require|describe|it|test)\()(['"])/.exec(text)?.[1] ?? "'";
    const ends = text.match(/^(?:import .*['"]|\}\)|(?:const|var) .*\));?\r?$/gm) ?? [];
    this.semicolon = ends.length === 0 || ends.some((line) => line.includes(';')) ? ';' : '';
    this.newline = lineEndOf(text);
    this.indent = /\{\r?\n(?:\r?\n)*(\t| {2,4})[^\s*]/.exec(text)?.[1] ?? '  ';
    this.braceSpace =
      /^(?:import|const) (?:\w+, )?\{\w/m.test(text) && !/^(?:import|const) (?:\w+, )?\{ \w/m.test(text) ? '' : ' ';
  }

  string(value: string): string {
    if (/^[\w .#:-]*$/.test(value)) return this.quote + value + this.quote;
    const other = this.quote === '"' ? "'" : '"';
    const quote = value.includes(this.quote) && !value.includes(other) ? other : this.quote;
    return quote + JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`) + quote;
  }

  braces(items: readonly string[]): string {
    return items.length === 0 ? '{}' : `{${this.braceSpace}${items.join(', ')}${this.braceSpace}}`;
  }

  /** The properties of an object literal, without those that have no value. */
  entries(entries: Readonly<Record<string, string | undefined>>): string[] {
    const entry = (name: string, value: string): string =>
      name === value ? name : `${isIdentifier(name) ? name : this.string(name)}: ${value}`;
    const items: string[] = [];
    for (const name in entries) if (entries[name] !== undefined) items.push(entry(name, entries[name]));
    return items;
  }

  object(entries: Readonly<Record<string, string | undefined>>): string {
    return this.braces(this.entries(entries));
  }

  /** `.name` or `['name']`. */
  member(name: string): string {
    return isIdentifier(name) ? `.${name}` : `[${this.string(name)}]`;
  }
}

export const isIdentifier = (text: string): boolean => /^[A-Za-z_$][\w$]*$/.test(text);
