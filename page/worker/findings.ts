/** A record's findings, as `marchub validate` gives them, and the field that each is about. */
import type { Diagnostic } from "../../src/model/diagnostic.js";
import { type Field, fieldEquals } from "../../src/model/field.js";
import type { MarcRecord } from "../../src/model/record.js";
import { checkStructure } from "../../src/rules/local.js";
import { reviewRecord } from "../../src/rules/review.js";
import { forPage } from "../wording.js";
import type { Entry } from "./batch.js";

/** The readers' doubts about a record's text, which writing it anew does not end. */
const DOUBTS = ["CHARSET_GUESSED", "FIELD_KIND", "MIXED_CHARSETS", "SPREADSHEET_DAMAGE"];

/** `result` is the entry's record after the steps, or undefined if it is skipped. */
export function findingsOf(entry: Entry, result: MarcRecord | undefined, rules: boolean) {
  if (!result) return entry.findings.map(forPage);
  const fromReader = entry.findings.flatMap((finding) => followed(finding, entry, result) ?? []);
  const all = rules ? reviewRecord(result, fromReader) : fromReader.concat(checkStructure(result));
  return all.map(forPage);
}

export function isFault({ severity }: Diagnostic): boolean {
  return severity !== "info";
}

/** Whether `result` still has a U+FFFD that the reader has put under this tag, perhaps under another. */
export function keepsLostCharacter(
  { tag }: Diagnostic,
  read: MarcRecord,
  result: MarcRecord,
): boolean {
  const isNew = (field: Field) => !read.fields.some((own) => fieldEquals(own, field));
  return result.fields.some(
    (field) => hasLostCharacter(field) && ((tag ?? field.tag) === field.tag || isNew(field)),
  );
}

function hasLostCharacter(field: Field): boolean {
  return JSON.stringify(field).includes("\ufffd");
}

/** What the reader said of a field stays with that field, wherever edits have put it. */
function followed(finding: Diagnostic, entry: Entry, result: MarcRecord): Diagnostic | undefined {
  const read = entry.read!;
  if (result === read) return finding;
  if (finding.code === "BAD_CHARACTER")
    return keepsLostCharacter(finding, read, result) ? finding : undefined;
  const field = read.fields[indexOf(finding)];
  const moved = field
    ? { ...finding, fieldIndex: result.fields.findIndex((own) => fieldEquals(own, field)) }
    : finding;
  if (entry.record === read || DOUBTS.includes(finding.code)) return moved;
  // A record that is corrected by hand is written anew, so its repairs are only worth knowing.
  return moved.fieldIndex === -1 ? undefined : { ...moved, severity: "info" };
}

function indexOf({ fieldIndex, path = "" }: Diagnostic): number {
  return fieldIndex ?? Number(/^\/fields\/(\d+)/.exec(path)?.[1]);
}

/** The finding with its row, in which the leader is 0, if it is about one. */
export function located(
  finding: Diagnostic,
  fields: readonly Field[],
): Diagnostic & { row?: number } {
  const { code, tag, path, message } = finding;
  const index = indexOf(finding);
  if (fields[index] && (tag === undefined || fields[index].tag === tag))
    return { ...finding, row: index + 1 };
  if (tag === "LDR" || code.includes("LEADER") || path === "/leader") return { ...finding, row: 0 };

  // Readers name only the tag. A lost character leaves a trace by which to tell its field.
  const tagged = fields.filter((field) => field.tag === tag);
  const traced = tagged.filter(hasLostCharacter);
  const [first, second] = code === "BAD_CHARACTER" && traced.length > 0 ? traced : tagged;
  if (!first) return finding;
  const doubt = second ? `in this or a later ${tag}, ` : "";
  return { ...finding, message: doubt + message, row: fields.indexOf(first) + 1 };
}
