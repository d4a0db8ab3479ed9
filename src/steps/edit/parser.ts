/** The parser for one line of a script, with the tokens of the language and its errors. */
import { Parser } from "../../marcspec/parse.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import type { Tally } from "./tally.js";

/** Both count from 1, and a column counts characters. */
export interface ScriptPosition {
  readonly line: number;
  readonly column: number;
}

/** A fault in a script. */
export class ScriptError extends MarcError implements ScriptPosition {
  readonly line: number;
  readonly column: number;
  /** The message without its place, and without advice that only a shell needs. */
  readonly problem: string;

  constructor(
    problem: string,
    { line, column }: ScriptPosition,
    file?: string,
    shellAdvice?: string,
  ) {
    const message = `line ${line}, column ${column}: ${problem}${shellAdvice ? `; ${shellAdvice}` : ""}`;
    super("BAD_SCRIPT", message, file === undefined ? {} : { file });
    this.line = line;
    this.column = column;
    this.problem = problem;
  }
}

/** A `{Name}` that a row can fill. */
export interface ColumnReference extends ScriptPosition {
  readonly name: string;
  /** False if the name is also a MARCspec or the date, which give the value where no column does. */
  readonly needsColumn: boolean;
  /** For `{Date/0-3}`, the column whose positions are meant if none has that whole name. */
  readonly whole?: string | undefined;
  /** What is wrong with the name's positions or date pattern, if no column has that whole name. */
  readonly fault?: MarcError | undefined;
  /** Whether it stands after `optional`, which lets a sheet lack the column. */
  readonly isOptional?: boolean;
}

/** What holds for all lines of a script. */
export interface ScriptOptions {
  /** What messages call the script. */
  readonly name?: string;
  /** Tags of control fields, besides 00X and FMT. */
  readonly controlTags?: readonly string[];
  /** Loads the table that a `lookup` names. A `MarcError` from it gets the step's position. */
  readonly table?: (name: string) => Iterable<readonly [string, string]> | undefined;
  /** If given, the script is run with rows, and the columns that it names are added here. */
  readonly columns?: ColumnReference[];
  /** When the run began, as `Date.now()` gives it, for `{today}`. Default: now. */
  readonly startTime?: number;
}

/** The limit on braces in a line, since each may cost a pass over that line. */
const MOST_BRACES = 1000;
const BLANKS = /\s*/y;
const WORD = /[a-z]+(?![\w$^/[])/iy;
const TYPOGRAPHIC = /[“”„‟‘’‚«»″＂]/;

export class ScriptParser extends Parser {
  // Beyond MARCspec: ranges of tags, and any letter as a code. A word such as "all" is no tag.
  protected override readonly tag =
    /\d{3}-\d{3}|(?:ldr|xxx)(?![a-z])|(?![a-z]{3})[a-z\d.]{3}|[A-Z\d.]{3}/y;
  protected override readonly code = /[^\s\p{C}"$(){},“”]/uy;
  /** Whether `$a`, `^1` and `value` have a field to refer to. */
  hasField = false;
  /** Whether anything that has been read looks into that field, and not only at the one value. */
  usesField = false;
  /** The tags of the step's target, as they are written. */
  ownTags: readonly string[] = [];
  /** What the step counts for the closing notes. */
  readonly tallies: Tally[] = [];
  /** The words that the step could have gone on with, for a message on what follows it. */
  readonly unusedOptions: string[] = [];

  constructor(
    text: string,
    readonly line: number,
    readonly options: ScriptOptions,
  ) {
    super(text);
  }

  /** Passes over blanks, and gives the place of what follows them. */
  next(): number {
    this.match(BLANKS);
    return this.at;
  }

  /** Takes the symbol if it is next, after any blanks. */
  symbol(token: string): boolean {
    return this.attempt(() => this.take(token));
  }

  /** Takes the word if it is next, in any case. */
  word(word: string): boolean {
    return this.attempt(() => this.match(WORD)?.toLowerCase() === word);
  }

  /** Takes a word that a step may end with. */
  option(word: string): boolean {
    const isNext = this.word(word);
    if (isNext) this.unusedOptions.length = 0;
    else this.unusedOptions.push(word);
    return isNext;
  }

  /** Whether a sticky pattern matches here. It takes nothing. */
  isAt(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  needWord(word: string, expected = `"${word}"`): void {
    if (!this.word(word)) throw this.expected(expected);
  }

  limitBraces(): void {
    const excess = [...this.text.matchAll(/\{/g)][MOST_BRACES];
    if (excess) throw this.error(`expected at most ${MOST_BRACES} braces in a line`, excess.index);
  }

  subfieldCode(): string {
    return this.need(this.code, "a subfield code");
  }

  /** Only blanks or a comment may be left. */
  finish(expected: string): void {
    if (!/^(?:\s*$|\s+#)/.test(this.text.slice(this.at))) throw this.expected(expected);
  }

  placeOf(at: number): ScriptPosition {
    return { line: this.line, column: [...this.text.slice(0, at)].length + 1 };
  }

  override expected(what: string, shellAdvice?: string): MarcError {
    const loose = this.looseCodes();
    if (loose) return loose;
    const found = /^\S*/.exec(this.text.slice(this.next()))![0];
    const instead = found === "" ? "but the line ends" : `not ${quote(found)}`;
    const advice = TYPOGRAPHIC.test(found.charAt(0))
      ? `; a word processor makes such curly quotes, so type straight ones (")`
      : "";
    return this.error(`expected ${what}, ${instead}${advice}`, this.at, shellAdvice);
  }

  override error(problem: string, at: number, shellAdvice?: string): MarcError {
    return new ScriptError(problem, this.placeOf(at), this.options.name, shellAdvice);
  }

  private attempt(take: () => boolean): boolean {
    const { at } = this;
    this.next();
    if (take()) return true;
    this.at = at;
    return false;
  }
}
