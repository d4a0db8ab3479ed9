/** What MicroLIF, Aleph sequential and line text share: a field to a line, and no way to escape. */
import { byteText, utf8Text } from "../../model/bytes.js";
import { MarcError, quote } from "../../model/diagnostic.js";
import { type DataField, type Field, isDataField, type Subfield } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import type { ReadContext, Window, WriteContext } from "../codec.js";
import { splitLines } from "./lines.js";

/** Each pattern is global, and matches what has to be replaced. No format carries a line end. */
export interface LineRules {
  /** The format's name in messages. */
  readonly name: string;
  readonly badInControlValue?: RegExp;
  readonly badCode: RegExp;
  /** What `joinedRecord` takes for the start of another record. */
  readonly opening: RegExp;
  /** What stands in for a bad code, if U+FFFD cannot. */
  readonly spareCode?: string;
  /** Takes out of a subfield's value whatever a reader would take for a delimiter. */
  defuse(value: string): string;
  /** That delimiter and its replacement, for the message. */
  readonly defused: string;
  /** Whether readers know a data field by its subfields, whatever its tag. */
  readonly kindByShape?: boolean;
}

const WAY_OUT = "mnemonic text keeps it";
/** No format's first line is longer. */
const OPENING_REACH = 64;

/** The record's fields as the format can carry them. Every change is reported. */
export function lineFields(record: MarcRecord, rules: LineRules, context: WriteContext): Field[] {
  return record.fields.map((original) => {
    const { tag } = original;
    if (!/^[\dA-Za-z]{3}$/.test(tag) || tag === "LDR") {
      const message = `${rules.name} cannot carry a field with the tag ${quote(tag)}; ${WAY_OUT}`;
      throw new MarcError("BAD_TAG", message, { tag });
    }
    const lose = (what: string) =>
      context.warn("BAD_CHARACTER", `${rules.name} cannot carry ${what}; ${WAY_OUT}`, tag);
    const replace = (text: string, bad: RegExp | undefined, where: string, spare = "\ufffd") =>
      bad === undefined
        ? text
        : text.replace(bad, (found) => {
            const name = spare === "\ufffd" ? "U+FFFD" : quote(spare);
            lose(`${quote(found)} ${where}, and writes ${name}`);
            return spare;
          });
    const oneLine = (text: string) =>
      replace(text, /[\r\n]/g, "in a field").replace(rules.opening, (found) => {
        lose(`${quote(found)}, which reads as another record's start, and opens it with U+FFFD`);
        return `\ufffd${found.slice(1)}`;
      });
    const subfield = ({ code, value }: Subfield): Subfield => {
      const line = oneLine(value);
      const safe = rules.defuse(line);
      if (safe !== line) lose(rules.defused);
      return { code: replace(code, rules.badCode, "as a code", rules.spareCode), value: safe };
    };

    const field = withKindOfTag(original, rules, context);
    if (!isDataField(field))
      return {
        tag,
        value: replace(oneLine(field.value), rules.badInControlValue, "in this control field"),
      };
    const [ind1, ind2] = [oneLine(field.ind1), oneLine(field.ind2)];
    return { tag, ind1, ind2, subfields: field.subfields.map(subfield) };
  });
}

function withKindOfTag(field: Field, rules: LineRules, context: WriteContext): Field {
  const { tag } = field;
  if (context.isControlTag(tag) !== isDataField(field)) return field;
  const fault = `readers of ${rules.name} tell a field's kind by its tag, so this`;
  if (!isDataField(field)) {
    const advice = "--control-tags names other control fields";
    context.warn("FIELD_KIND", `${fault} control field is written as $a; ${advice}`, tag);
    return { tag, ind1: " ", ind2: " ", subfields: [{ code: "a", value: field.value }] };
  }
  if (rules.kindByShape && field.subfields.length > 0) return field;
  context.warn("FIELD_KIND", `${fault} data field is written as a control field`, tag);
  return { tag, value: field.ind1 + field.ind2 + joinSubfields(field, "$") };
}

export function joinSubfields({ subfields }: DataField, before: string, after = ""): string {
  return subfields.map(({ code, value }) => before + code + after + value).join("");
}

/** The subfields in `text`. What precedes the first delimiter gets no code, for the repair to report. */
export function splitSubfields(text: string, delimiterAndCode: RegExp): Subfield[] {
  const [head, ...rest] = text.split(delimiterAndCode);
  const subfields = head ? [{ code: "", value: head }] : [];
  for (let at = 0; at < rest.length; at += 2)
    subfields.push({ code: rest[at]!, value: rest[at + 1]! });
  return subfields;
}

/** The lines that hold more than white space and padding. */
export function filledLines(text: string): string[] {
  return splitLines(text).filter((line) => /[^\0- ]/.test(line));
}

/** The charset that leader/09 claims, for a leader that starts at `at`. */
export function leaderCharset(bytes: Uint8Array, at: number): string {
  return bytes[at + 9] === 0x20 ? "marc-8" : "utf-8";
}

/** Enough of a line to tell what it is, without the marks that `cat` leaves before it. */
export function lineStart(bytes: Uint8Array, start: number, end: number): string {
  return utf8Text(bytes, start, Math.min(end, start + 20)).replace(/^\x1a?\ufeff?/, "");
}

export function badLine(rule: string, line: string): MarcError {
  return new MarcError("BAD_LINE", `${rule}, unlike ${quote(line)}`);
}

/**
 * Where a record's first line starts within the line that ends at `end`, as it does when `cat` joins
 * a file that lacks its last line end to another; or false.
 */
export function joinedRecord(
  { bytes, start }: Window,
  end: number,
  opening: RegExp,
  context: ReadContext,
): number | false {
  const from = Math.max(start, end - OPENING_REACH);
  const tail = byteText(bytes, from, end).replace(/[\r\n]+$/, "");
  const lineFrom = Math.max(tail.lastIndexOf("\n"), tail.lastIndexOf("\r")) + 1;
  const at = tail.slice(lineFrom).search(opening);
  if (at <= 0) return false;
  // What is only indented has been framed as a first line already.
  if (lineFrom > 0 && tail.slice(lineFrom, lineFrom + at).trim() === "") return false;
  context.warn(
    "BAD_LINE",
    "a line end is missing before a record, and is read as if it were there",
  );
  return from + lineFrom + at;
}
