/** Tests: what follows `where` and `if`. */
import type { MarcRecord } from "../../model/record.js";
import { composed } from "../pattern.js";
import { Cursor } from "./cursor.js";
import { Draft } from "./draft.js";
import { readBraced, type Reference, readReference } from "./reference.js";
import { scopeOf, type Test } from "./scope.js";
import { readPattern, readText } from "./text.js";

/** Brackets and `not` nest no deeper, so that no script can exhaust the stack. */
const DEEPEST = 100;

/** A test that stands alone, as after `filter --if`. */
export function compileTest(text: string, name?: string): (record: MarcRecord) => boolean {
  const cursor = new Cursor(text, 1, { name });
  cursor.limitBraces();
  const test = readTest(cursor);
  cursor.finish(`"and", "or" or the end of the test`);
  return (record) => test(scopeOf(Draft.of(record)));
}

export function readTest(cursor: Cursor, depth = 0): Test {
  const readAll = () => joined(cursor, "and", () => readFactor(cursor, depth));
  return joined(cursor, "or", readAll);
}

function joined(cursor: Cursor, word: "and" | "or", read: () => Test): Test {
  const tests = [read()];
  while (cursor.word(word)) tests.push(read());
  if (tests.length === 1) return tests[0]!;
  if (word === "or") return (scope) => tests.some((test) => test(scope));
  return (scope) => tests.every((test) => test(scope));
}

function readFactor(cursor: Cursor, depth: number): Test {
  if (depth > DEEPEST)
    throw cursor.error(`expected a test that nests at most ${DEEPEST} deep`, cursor.at);
  if (cursor.word("not")) return negated(readFactor(cursor, depth + 1));
  if (!cursor.symbol("(")) return readComparison(cursor);
  const test = readTest(cursor, depth + 1);
  if (!cursor.symbol(")")) throw cursor.expected(`"and", "or" or ")"`);
  return test;
}

function readComparison(cursor: Cursor): Test {
  const subject: Reference =
    cursor.setting.columns && cursor.symbol("{")
      ? { values: readBraced(cursor) }
      : readReference(cursor, `a test, such as 245$a or 008/23 = "o"`, cursor.hasField);
  const operator = ["=", "!=", "~", "!~"].find((symbol) => cursor.symbol(symbol));
  if (!operator) return (scope) => subject.values(scope).length > 0;
  const test = operator.endsWith("=") ? readEquality(cursor, subject) : readMatch(cursor, subject);
  return operator.startsWith("!") ? negated(test) : test;
}

function readEquality(cursor: Cursor, { values, isIndicator }: Reference): Test {
  const expected = "text in double quotes (a /pattern/ follows ~)";
  const text = readText(cursor, { expected, isSought: true });
  const constant = text.constant?.normalize();
  const blank = isIndicator && constant === "#" ? " " : undefined;
  return (scope) => {
    const wanted = constant ?? text.fill(scope)?.normalize();
    return values(scope).some((value) => value === blank || composed(value) === wanted);
  };
}

function readMatch(cursor: Cursor, { values }: Reference): Test {
  const pattern = readPattern(cursor);
  if (!pattern) throw cursor.expected("a pattern between slashes, such as /^Owls/i");
  return (scope) => values(scope).some(pattern.test);
}

function negated(test: Test): Test {
  return (scope) => !test(scope);
}
