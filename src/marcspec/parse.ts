/** A recursive-descent parser for MARCspec. docs/reference/marcspec.md lists where it departs from the ABNF. */
import { MarcError, quote } from "../model/diagnostic.js";
import { describeValue } from "../model/field.js";
import { errorWithRemedy, remedy } from "../model/remedy.js";
import {
  type Comparison,
  type FieldPart,
  type FieldStep,
  OPERATORS,
  type Range,
  type Spec,
  type SubfieldStep,
  type SpecTarget,
  type SubTerm,
} from "./syntax.js";

const TAG = /[a-z\d.]{3}|[A-Z\d.]{3}/y;
const POSITION = /\d+|#/y;
const INDICATOR = /[12]/y;
const CODE = /[!-?[-{}~]/y;
const CODE_RANGE = /[a-z]-[a-z]|\d-\d/y;
const CODES_IN_ORDER = "0123456789abcdefghijklmnopqrstuvwxyz";
// The backslash that opens a string also escapes its first character, unless that would end it.
const STRING = /[${!=~?]?(?:\\[${}!=~?|]|[^${}!=~?|\s])*/y;
const ESCAPE = /\\([${}!=~?|s])/g;
const BLANKS = /\s*/y;
/** Subfield codes as other tools write them after a tag: 245a, 245ab, 245 $a, 245|a, 245.a. */
const LOOSE_CODES = /(?: ?[$|._:ǂ‡]([a-z\d])|([a-z]+|\d))(?![\w$])/y;

export const SHELL_ADVICE = "in a shell, use single quotes, which keep the $";

export function parseSpec(text: string): Spec {
  const parser = new Parser(text);
  const spec = parser.spec();
  parser.end("the end of the spec");
  return spec;
}

/** Splits a list at the commas between specs. Throws if any of them is bad. */
export function splitSpecs(list: string): string[] {
  const parser = new Parser(list);
  const specs: string[] = [];
  do {
    parser.match(BLANKS);
    const start = parser.at;
    parser.spec();
    specs.push(list.slice(start, parser.at));
    parser.match(BLANKS);
  } while (parser.take(","));
  parser.end("a comma or the end of the list");
  return specs;
}

/** The edit language extends this, to read specs where they stand in a line. */
export class Parser {
  at = 0;
  protected readonly tag: RegExp = TAG;
  protected readonly code: RegExp = CODE;

  constructor(readonly text: string) {
    if (typeof text !== "string") {
      throw new MarcError("BAD_SPEC", `a MARCspec is a string, not ${describeValue(text)}`);
    }
  }

  /** Given a field, reads only what follows a tag. */
  spec(field = this.field(`a tag such as 245, 6.. or LDR`)): Spec {
    const targets: SpecTarget[] = [];
    do {
      const part = this.part();
      const subspecs: Comparison[][] = [];
      while (this.take("{")) subspecs.push(this.subspec(field, part));
      targets.push({ ...part, subspecs });
    } while (targets[0]!.subfield && this.sees("$"));
    return { field, targets };
  }

  end(expected: string): void {
    if (this.at < this.text.length) throw this.looseCodes() ?? this.expected(expected);
  }

  /** The error for subfield codes that follow a tag without their `$`, if some do here. */
  looseCodes(): MarcError | undefined {
    const { at } = this;
    const tag = /(?<![\w$/[-])\d[\dXx.]{2}$/.exec(this.text.slice(0, at))?.[0];
    LOOSE_CODES.lastIndex = at;
    const [, marked, codes = marked] = LOOSE_CODES.exec(this.text) ?? [];
    if (!tag || !codes) return undefined;
    const spec = tag + codes.replace(/./g, "$$$&");
    return this.error(`a subfield is written ${spec}`, at, SHELL_ADVICE);
  }

  take(token: string): boolean {
    const isNext = this.sees(token);
    if (isNext) this.at += token.length;
    return isNext;
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  field(expected: string): FieldStep {
    return { tag: this.need(this.tag, expected), index: this.index() };
  }

  private part(): FieldPart {
    if (this.take("^")) {
      return { indicator: this.need(INDICATOR, "indicator 1 or 2") === "1" ? "ind1" : "ind2" };
    }
    const subfield = this.take("$") ? this.subfield() : undefined;
    return { subfield, characters: this.take("/") ? this.range() : undefined };
  }

  private subfield(): SubfieldStep {
    const start = this.at;
    const range = this.match(CODE_RANGE);
    const codes = range
      ? CODES_IN_ORDER.slice(parseInt(range[0]!, 36), parseInt(range[2]!, 36) + 1)
      : this.need(this.code, "a subfield code (a lower-case letter, a digit or a symbol)");
    if (codes === "") throw this.error("the range of codes runs backwards", start);
    return { codes, index: this.index() };
  }

  private index(): Range | undefined {
    if (!this.take("[")) return undefined;
    const range = this.range();
    if (!this.take("]")) throw this.expected(`"]"`);
    return range;
  }

  private range(): Range {
    const start = this.at;
    const from = this.position();
    if (!this.take("-")) return { from, to: from };
    const to = this.position();
    // After #, the second number counts backwards: #-1 is the last two.
    if (from < 0) return { from: -1 - Math.max(to, 0), to: -1 };
    if (to >= 0 && to < from) throw this.error("the range runs backwards", start);
    return { from, to };
  }

  private position(): number {
    const position = this.need(POSITION, "a number or #");
    return position === "#" ? -1 : Number(position);
  }

  private subspec(field: FieldStep, part: FieldPart): Comparison[] {
    const comparisons: Comparison[] = [];
    do comparisons.push(this.comparison(field, part));
    while (this.take("|"));
    if (!this.take("}")) throw this.expected(`"|" or "}"`);
    return comparisons;
  }

  private comparison(field: FieldStep, part: FieldPart): Comparison {
    const own: SubTerm = { scope: "value", characters: part.characters };
    const leading = this.operator();
    const first = this.term(field, part);
    const operator = leading ? undefined : this.operator();
    return operator
      ? { left: first, operator, right: this.term(field, part) }
      : { left: own, operator: leading ?? "?", right: first };
  }

  private operator(): Comparison["operator"] | undefined {
    return OPERATORS.find((operator) => this.take(operator));
  }

  private term(outerField: FieldStep, outer: FieldPart): SubTerm {
    if (this.take("\\")) return { scope: "literal", text: this.string() };
    if (["[", "$", "^", "/"].some((token) => this.sees(token))) {
      return this.abbreviation(outerField.tag, outer);
    }
    const field = this.field("a spec, or a string that opens with a backslash");
    const part = this.part();
    // The specification equates 020$c{020$a} with 020$c{$a}, which tests each 020 on its own.
    const isSameField = field.tag === outerField.tag && !field.index;
    return isSameField ? { scope: "field", part } : { scope: "record", field, part };
  }

  private abbreviation(tag: string, outer: FieldPart): SubTerm {
    const start = this.at;
    const index = this.index();
    const part = this.part();
    if (part.indicator && outer.characters && !outer.subfield) {
      throw this.error("a field with character positions has no indicators", start);
    }
    if (!part.indicator && !part.subfield) {
      if (outer.indicator && part.characters) {
        throw this.error("an indicator has no character positions", start);
      }
      if (!index) return { scope: "value", characters: part.characters };
      if (outer.subfield) {
        return { scope: "field", part: { ...part, subfield: { ...outer.subfield, index } } };
      }
    }
    return index ? { scope: "record", field: { tag, index }, part } : { scope: "field", part };
  }

  private string(): string {
    const text = this.match(STRING) ?? "";
    const next = this.text.charAt(this.at);
    if (/\s/.test(next)) throw this.error("a blank in a string is written \\s", this.at);
    if (/[${]/.test(next)) throw this.error(`${next} in a string is written \\${next}`, this.at);
    return text.replace(ESCAPE, (_, character: string) => (character === "s" ? " " : character));
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  need(pattern: RegExp, expected: string): string {
    const found = this.match(pattern);
    if (found === undefined) throw this.expected(expected);
    return found;
  }

  expected(what: string): MarcError {
    return this.error(`expected ${what}`, this.at);
  }

  error(problem: string, at: number, shellAdvice?: string): MarcError {
    const rest = this.text.slice(at);
    const place = rest === "" ? "at its end" : `at character ${at + 1}, ${quote(rest)}`;
    const message = `bad MARCspec ${quote(this.text)} ${place}: ${problem}`;
    if (shellAdvice) return errorWithRemedy("BAD_SPEC", message, remedy(shellAdvice));
    return new MarcError("BAD_SPEC", message);
  }
}
