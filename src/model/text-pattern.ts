const special = /[\\^$.*+?()[\]{}|/]/g;

/**
 * The pattern by which `toHaveTextContent` asks for just this text. Undefined where the matcher would fold its spaces, or
 * where a pattern full of escapes is harder to read than the text.
 */
export function patternFor(whole: string): RegExp | undefined {
  const readsWell = /^(?:[\x21-\x7e]+(?: [\x21-\x7e]+)*)?$/.test(whole) && (whole.match(special) ?? []).length <= 3;
  return readsWell ? new RegExp(`^${whole.replace(special, '\\$&')}$`) : undefined;
}
