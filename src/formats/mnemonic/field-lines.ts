/** Tells the lines that open a field from comments and from the rest of a wrapped field. */
import { quote } from "../../model/diagnostic.js";
import type { ReadContext } from "../codec.js";
import { badLine } from "../text/line-fields.js";
import { splitLines } from "../text/lines.js";

const OPENINGS = [
  /^=([ -~]{3}) {2}/,
  // Editors, mail and web pages indent lines, and put a tab or other blanks after the tag.
  /^\s*=(\w{3})[ \xa0]{2}/,
  /^=(\w{3})(?:\s|$)/,
  /^\s+=(\d{3})\s/,
];
const WITHOUT_EQUALS = /^\s*(00\d(?= {2}\S)|LDR(?= {2}\d{5})|\d{3}(?= {2}[\d\\ ]{2}\$\w)) {2}/;
/** A tag of another length, or no blank between the tag and the indicators. */
const MISSHAPEN = /^=\w+ {2}|^=\w+ ?[\d\\]{2}\$/;
/** A field may wrap at `#5`, or before more subfields. A whole field, a date or `245$a` marks a comment. */
const WRAPPED = /^#\d\d?(?![\d./-])|^#(?! *=| *\d{3} )[^$]*[a-z.,;:/]\$[a-z]/;
const RULE = "a field's line starts with =, a tag and two blanks";

/** Each field's tag and text. A wrapped line joins the one before, with nothing between them. */
export function fieldLines(text: string, context: ReadContext): { tag: string; content: string }[] {
  const fields: { tag: string; content: string }[] = [];
  const open = (line: string, pattern: RegExp): boolean => {
    const [opening, tag] = pattern.exec(line) ?? [];
    if (opening !== undefined) fields.push({ tag: tag!, content: line.slice(opening.length) });
    return opening !== undefined;
  };
  const repair = (line: string, how: string) =>
    context.warn("BAD_LINE", `${RULE}, unlike ${quote(line)}; ${how}`, fields.at(-1)!.tag);

  for (const line of splitLines(text)) {
    if (fields.length > 0 && WRAPPED.test(line)) {
      const message = `${quote(line)} is left out as a comment, but may be the rest of the line before`;
      context.warn("BAD_LINE", message, fields.at(-1)!.tag);
    }
    if (line === "" || line.startsWith("#")) continue;
    if (OPENINGS.some((pattern) => open(line, pattern))) continue;
    if (open(line, WITHOUT_EQUALS)) repair(line, "it is read as a field");
    else if (fields.length === 0 || MISSHAPEN.test(line)) throw badLine(RULE, line);
    else {
      fields.at(-1)!.content += line;
      if (/^=\w/.test(line)) repair(line, "it is read as the rest of the line before");
    }
  }
  return fields;
}
