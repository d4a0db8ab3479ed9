/** Says where JSON is ill-formed. `JSON.parse` does so differently in each browser, if at all. */
import { printParseErrorCode, visit } from "jsonc-parser";
import { type Diagnostic, quote } from "../../../src/model/diagnostic.js";
import { withOutcome } from "../../../src/model/remedy.js";

const FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: "this is no JSON; text needs straight double quotes",
  InvalidNumberFormat: "the number is miswritten",
  UnexpectedEndOfNumber: "the number is miswritten",
  PropertyNameExpected: "a key in double quotes is expected",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is expected",
  CommaExpected: "a comma or a closing bracket is expected",
  CloseBraceExpected: "a comma or } is expected",
  CloseBracketExpected: "a comma or ] is expected",
  EndOfFileExpected: "the record has ended already",
  InvalidCommentToken: "JSON has no comments",
  UnexpectedEndOfString: "the text lacks its closing quote",
  InvalidUnicode: "\\u needs four hexadecimal digits",
  InvalidEscapeCharacter: "a backslash in text is written \\\\",
};

/**
 * The error about a skipped record, with the line and column of its first fault. `text` is the
 * record, which has `indent` characters before it on its first line.
 */
export function withSyntaxPlace(error: Diagnostic, text: string, indent: number): Diagnostic {
  let first: { fault: string; offset: number } | undefined;
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number) => {
    // The reader takes a raw control character, so that is not why it gave up.
    const fault = FAULTS[printParseErrorCode(code)];
    if (fault) first ??= { fault, offset };
  };
  visit(text, { onError }, { disallowComments: true });
  if (!first || error.line === undefined) return error;

  const { fault, offset } = first;
  const lines =
    text.slice(0, offset).trimEnd() === text.trimEnd()
      ? text.trimEnd().split(/\r\n?|\n/)
      : text.slice(0, offset).split(/\r\n?|\n/);
  const line = error.line + lines.length - 1;
  const column = [...lines.at(-1)!].length + (lines.length === 1 ? indent : 0) + 1;
  const [rest] = /^.{0,30}/u.exec(text.slice(offset))!;
  const near = rest === "" ? "" : `, at ${quote(rest)}`;
  const message = `the JSON is ill-formed on line ${line}, column ${column}${near}: ${fault}`;
  return withOutcome({ ...error, message }, "the record is skipped");
}
