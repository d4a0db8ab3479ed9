/**
 * Regular expressions that people type. Keyboards give composed letters and MARC-8 holds decomposed
 * ones, so a pattern with such a letter finds it in either form.
 */

/** Text in NFC. Below U+0300 there is no other form, and this test is quicker than normalizing. */
export function composed(text: string): string {
  return /[^\0-\u02ff]/.test(text) ? text.normalize() : text;
}

export interface Pattern {
  readonly regex: RegExp;
  /** Whether it has a letter with two forms. If so, `regex` has the composed one. */
  readonly hasForms: boolean;
  readonly test: (value: string) => boolean;
}

/** Throws a `SyntaxError` for a bad pattern. */
export function compilePattern(source: string, flags: string): Pattern {
  const typed = regexOf(source, flags);
  const nfc = composed(source);
  if (nfc === source.normalize("NFD"))
    return { regex: typed, hasForms: false, test: (value) => typed.test(value) };
  const regex = regexOf(nfc, flags);
  const test = (value: string) => typed.test(value) || regex.test(composed(value));
  return { regex, hasForms: true, test };
}

/** Unicode mode gives `\p{…}`, but refuses needless escapes such as `\-` that people type. */
function regexOf(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, `${flags}u`);
  } catch (error) {
    // Outside Unicode mode, \p{L} would be taken for those very letters.
    if (!/\\[pPu]\{/.test(source)) return new RegExp(source, flags);
    const needed = source.replace(/\\(.)/gsu, (escape, character: string) =>
      /[ -~]/.test(character) && !/[\w^$\\.*+?()[\]{}|/]/.test(character)
        ? `\\x${character.charCodeAt(0).toString(16)}`
        : escape,
    );
    if (needed === source) throw error;
    return new RegExp(needed, `${flags}u`);
  }
}

const ESCAPE_OR_CLASS =
  /\\(?:[pPu]\{[\w=]*\}|k<[^>|]*>|[uxc]\w{0,4}|\d+|[^])|\[(?:\\[^]|[^\\\]])*\]/g;

/**
 * A quick test that holds wherever the pattern does: for the longest plain word of each of its
 * alternatives. Undefined if one of them has none.
 */
export function neededWords({ regex, hasForms }: Pattern): RegExp | undefined {
  let plain = regex.source.replace(ESCAPE_OR_CLASS, " ");
  for (let before = ""; before !== plain;) plain = (before = plain).replace(/\([^()]*\)/g, " ");
  const words = plain.split("|").map((alternative) => {
    const needed = alternative.replace(/[^]?(?:[?*]|\{[\d,]*\})/gu, " ");
    const found = needed.match(hasForms ? /[a-z\d]+/gi : /[\p{L}\p{N}]+/gu) ?? [];
    return found.reduce((longest, word) => (word.length > longest.length ? word : longest), "");
  });
  return words.includes("") ? undefined : new RegExp(words.join("|"), regex.flags);
}
