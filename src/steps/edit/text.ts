/** The language's two literals: text in quotes, with its `{SPEC}`s, and patterns between slashes. */
import { LONE_SURROGATE } from "../../model/bytes.js";
import { compilePattern, type Pattern } from "../pattern.js";
import { type Cursor, ScriptError } from "./cursor.js";
import { readBraced } from "./reference.js";
import type { Scope, Values } from "./scope.js";

/** What is typed, what is filled in, or the number of a pattern's group. */
type Piece = string | Values | number;

export interface Text {
  /** Where it opens in its line. */
  readonly at: number;
  /** The whole text, if nothing is filled in. */
  readonly constant: string | undefined;
  /** Undefined if it names a missing value. */
  fill(scope: Scope, group?: (number: number) => string): string | undefined;
}

interface TextOptions {
  readonly expected?: string;
  /** How many groups the pattern before it has. */
  readonly groups?: number;
  /** For text that is searched for: a brace that opens no spec is itself. */
  readonly isSought?: boolean;
}

export function readText(cursor: Cursor, options: TextOptions = {}): Text {
  const { expected = "text in double quotes", groups = 0, isSought = false } = options;
  if (!cursor.symbol('"')) throw cursor.expected(expected);
  const at = cursor.at - 1;
  const pieces: Piece[] = [];
  while (!cursor.take('"')) {
    if (cursor.take("{{")) pieces.push("{");
    else if (cursor.take("{")) pieces.push(isSought ? readBracedIfAny(cursor) : readBraced(cursor));
    else if (cursor.take('\\"')) pieces.push('"');
    else if (cursor.take("\\\\")) pieces.push("\\");
    else pieces.push(readGroup(cursor, groups) ?? readTyped(cursor, at));
  }
  const constant = pieces.every((piece) => typeof piece === "string") ? pieces.join("") : undefined;
  return { at, constant, fill: (scope, group) => constant ?? fill(pieces, scope, group) };
}

function readTyped(cursor: Cursor, opening: number): string {
  const typed = cursor.match(/[^][^"\\{$]*/y);
  if (typed === undefined) {
    const curly = /[“”]/.test(cursor.text.slice(opening)) ? "; curly quotes do not close it" : "";
    throw cursor.error(`expected a closing " for the text that opens here${curly}`, opening);
  }
  if (LONE_SURROGATE.test(typed))
    throw cursor.error("the text holds half of a surrogate pair, which is no character", opening);
  return typed;
}

function readBracedIfAny(cursor: Cursor): Piece {
  const { at } = cursor;
  try {
    return readBraced(cursor);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    cursor.at = at;
    return "{";
  }
}

function readGroup(cursor: Cursor, groups: number): number | undefined {
  const { at } = cursor;
  const found = groups === 0 ? undefined : cursor.match(groups > 9 ? /\$[1-9]\d?/y : /\$[1-9]/y);
  if (found === undefined) return undefined;
  const number = Number(found.slice(1));
  if (number > groups) throw cursor.error(`expected a group up to $${groups}, not ${found}`, at);
  return number;
}

function fill(pieces: readonly Piece[], scope: Scope, group?: (number: number) => string) {
  let text = "";
  for (const piece of pieces) {
    const part =
      typeof piece === "string"
        ? piece
        : typeof piece === "number"
          ? group!(piece)
          : piece(scope)[0];
    if (part === undefined) return undefined;
    text += part;
  }
  return text;
}

/** Undefined if no slash is next. */
export function readPattern(cursor: Cursor): Pattern | undefined {
  if (!cursor.symbol("/")) return undefined;
  const { text, at: start } = cursor;
  for (let isInClass = false; isInClass || text[cursor.at] !== "/"; cursor.at++) {
    if (cursor.at >= text.length)
      throw cursor.error(
        `expected a closing ${isInClass ? "] in" : "/ for"} this pattern`,
        start - 1,
      );
    if (text[cursor.at] === "\\") cursor.at++;
    else if (text[cursor.at] === (isInClass ? "]" : "[")) isInClass = !isInClass;
  }
  const source = text.slice(start, cursor.at++);
  if (source === "") throw cursor.error("expected a pattern between the slashes", start);
  // Every match is replaced and Unicode mode is the rule, so g and u change nothing.
  const flags = new Set(cursor.match(/[gimsu]*/y)!.replace(/[gu]/g, ""));
  if (/\w/.test(text.charAt(cursor.at)))
    throw cursor.expected("the flag i, m or s (a slash in a pattern is written \\/)");
  try {
    const pattern = compilePattern(source, [...flags].join(""));
    // The engine finds that a pattern is too large only when it first runs it.
    pattern.test("");
    return pattern;
  } catch (error) {
    const reason = (error as Error).message.split(": ").at(-1)!.toLowerCase();
    throw cursor.error(`expected a regular expression, but this has a fault: ${reason}`, start - 1);
  }
}
