/**
 * Regular expressions that people type. Keyboards give composed letters and MARC-8 holds decomposed
 * ones, so a pattern with such a letter finds it in either form.
 */

export interface Pattern {
  readonly regex: RegExp;
  /** Whether it has a letter with two forms. If so, `regex` has the composed one. */
  readonly hasForms: boolean;
  readonly test: (value: string) => boolean;
}

/** Throws a `SyntaxError` for a bad pattern. */
export function compilePattern(source: string, flags: string): Pattern {
  const typed = regexOf(source, flags);
  const composed = source.normalize();
  if (composed === source.normalize("NFD"))
    return { regex: typed, hasForms: false, test: (value) => typed.test(value) };
  const regex = regexOf(composed, flags);
  const test = (value: string) => typed.test(value) || regex.test(value.normalize());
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
