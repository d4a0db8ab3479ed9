/**
 * The fast path: lists and maps in block style, and scalars on one line. Any other value goes to the
 * library alone, so a very large record is never in the library's hands as a whole.
 */
import { MarcError } from "../../model/diagnostic.js";
import type { ReadContext } from "../codec.js";
import { joinedList, PIECE_SIZE } from "../payload/pieces.js";
import { parseYaml } from "./parse.js";

const DASH = /-(?= |\n|$)/y;
const KEY = /(?:"([^"\\\n]{0,99})"|'([^'\n]{0,99})'|(?!__proto__)(\w{1,99})):(?= |\n|$)/y;
/** A line's end after a key or a dash, perhaps after the name of a Perl or Ruby class. */
const NO_VALUE = /(?: +!!?(?:perl|ruby)\/[\w:/]+)? *(?:\n|$)/y;
const SCALAR =
  /(?:"([^"\\\n]*)"|("[^"\\\n]*(?:\\.[^"\\\n]*)*")|'([^'\n]*(?:''[^'\n]*)*)'|([^\s"'[\]{}#&*!|>%@`,?:-][^\n\t#]*)) *(?:\n|$)/y;
const [LF, BLANK, HASH] = [0x0a, 0x20, 0x23];

/** Throws a `MarcError` for what it does not know. `text` has LF for each line end. */
export function scanYaml(text: string, context: ReadContext): unknown {
  const scanner = new BlockScanner(text, context);
  scanner.nextLine();
  const value = scanner.block(1);
  if (scanner.column >= 0) throw scanner.unknown();
  return value;
}

class BlockScanner {
  /** Of the next thing to read; -1 at the end. */
  column = 0;
  private at = 0;
  private readonly text: string;
  private readonly context: ReadContext;

  constructor(text: string, context: ReadContext) {
    this.text = text;
    this.context = context;
  }

  /** From the start of a line, goes to the first thing that is no comment. */
  nextLine(): void {
    const { text } = this;
    for (let start = this.at; start < text.length;) {
      let at = start;
      while (text.charCodeAt(at) === BLANK) at++;
      const unit = text.charCodeAt(at);
      if (unit !== LF && unit !== HASH && at < text.length) {
        this.at = at;
        this.column = at - start;
        return;
      }
      start = text.indexOf("\n", at) + 1 || text.length;
    }
    [this.at, this.column] = [text.length, -1];
  }

  block(depth: number): unknown {
    this.context.checkDepth(depth);
    return this.sees(DASH) ? this.list(depth) : this.map(depth);
  }

  unknown(): MarcError {
    const line = this.text.slice(0, this.at).replace(/[^\n]+/g, "").length + 1;
    return new MarcError("BAD_YAML", `line ${line} of the record is no plain key or list item`);
  }

  private map(depth: number): unknown {
    const { column } = this;
    const map: Record<string, unknown> = {};
    while (this.column === column) {
      const match = this.take(KEY);
      const key = match?.[1] ?? match?.[2] ?? match?.[3];
      if (key === undefined || key === "__proto__" || Object.hasOwn(map, key)) throw this.unknown();
      map[key] = this.value(column, false, depth);
    }
    if (this.column > column) throw this.unknown();
    return map;
  }

  private list(depth: number): readonly unknown[] {
    const { column } = this;
    const pieces: (() => unknown)[] = [];
    let items: unknown[] = [];
    let from = this.at;
    while (this.column === column && this.sees(DASH)) {
      const start = this.at++;
      items.push(this.value(column, true, depth));
      if (this.at - from < PIECE_SIZE) continue;
      // A large item is in pieces already. Small ones are dropped, and scanned again when they are read.
      const kept = this.at - start > PIECE_SIZE ? items : undefined;
      const [first, { length }] = [from, items];
      pieces.push(() => kept ?? this.again(first, column, length, depth));
      [from, items] = [this.at, []];
    }
    if (this.column > column) throw this.unknown();
    return pieces.length === 0 ? items : joinedList([...pieces, () => items]);
  }

  private again(from: number, column: number, length: number, depth: number): unknown[] {
    const scanner = new BlockScanner(this.text, this.context);
    scanner.at = from;
    return Array.from({ length }, () => (scanner.at++, scanner.value(column, true, depth)));
  }

  /** What follows the key or the dash that stands at `column`. */
  private value(column: number, isItem: boolean, depth: number): unknown {
    const start = this.at;
    const isQuoted = this.text.startsWith(' "', start);
    if (!isQuoted && this.take(NO_VALUE)) {
      this.nextLine();
      const isBelow = this.column > column;
      if (
        this.sees(DASH) ? isBelow || (this.column === column && !isItem) : isBelow && this.sees(KEY)
      )
        return this.block(depth + 1);
      if (!isBelow) return "";
    } else {
      while (this.text.charCodeAt(this.at) === BLANK) this.at++;
      this.column = column + 1 + this.at - start;
      if (isItem && (this.sees(KEY) || this.sees(DASH))) return this.block(depth + 1);
      const match = this.take(SCALAR);
      if (match) this.nextLine();
      const text = match && this.column <= column ? scalarOf(match) : undefined;
      if (text !== undefined) return text;
    }
    const next = new RegExp(`\\n {0,${column}}[^ \\n]|$`, "g");
    next.lastIndex = start;
    this.at = Math.min(next.exec(this.text)!.index + 1, this.text.length);
    const piece = " ".repeat(column) + (isItem ? "-" : "k:") + this.text.slice(start, this.at);
    this.nextLine();
    return Object.values(parseYaml(piece, this.context, depth - 1) as object)[0];
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

function scalarOf(match: RegExpExecArray): string | undefined {
  if (match[1] !== undefined) return match[1];
  const [, , escaped, single, bare] = match;
  if (bare !== undefined) return /:(?: |$)/.test(bare) ? undefined : bare.replace(/(?<! ) +$/, "");
  if (escaped === undefined) return single!.replaceAll("''", "'");
  try {
    return JSON.parse(escaped) as string;
  } catch {
    return undefined;
  }
}
