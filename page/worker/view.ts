/** A record as the page shows it: rows, with each finding given to its row. */
import { utf8Text } from "../../src/model/bytes.js";
import type { Diagnostic, Place } from "../../src/model/diagnostic.js";
import { type Field, isDataField } from "../../src/model/field.js";
import type { MarcRecord } from "../../src/model/record.js";
import type { RecordView, Row } from "../messages.js";

/** Laying out more than this would freeze the page. */
const MOST = { characters: 200_000, parts: 10_000, findings: 500, excerpt: 2000, title: 200 };

export function viewOf(
  record: MarcRecord,
  place: Place,
  charset: string,
  all: readonly Diagnostic[],
): RecordView {
  const rows = rowsOf(record);
  const findings: RecordView["findings"][number][] = all.slice(0, MOST.findings).map((finding) => {
    const located = locate(finding, record.fields);
    return located.row !== undefined && located.row < rows.length ? located : finding;
  });
  if (rows.length <= record.fields.length || all.length > MOST.findings) {
    const message = "the record is too large to show in full; a download holds all of it";
    findings.unshift({ code: "", severity: "info", message });
  }
  const title = record.value(["245", "200"], "a") ?? record.value("1XX", "a") ?? place.recordId;
  return {
    number: place.recordNumber!,
    title: title?.slice(0, MOST.title).replace(/\s[/:;=]\s*$/, "") || "Untitled",
    place: `${charset} · ${placeText(place)}`,
    rows,
    findings,
  };
}

export function skippedView(findings: readonly Diagnostic[], bytes?: Uint8Array): RecordView {
  const place = findings.at(-1)!;
  return {
    number: place.recordNumber!,
    title: "Skipped: this record cannot be read",
    place: placeText(place),
    rows: [],
    findings: findings.slice(-MOST.findings),
    excerpt: bytes && utf8Text(bytes, 0, MOST.excerpt),
  };
}

function placeText({ line, byteOffset }: Place): string {
  return line === undefined ? `from byte ${byteOffset}` : `from line ${line}`;
}

function rowsOf({ leader, fields }: MarcRecord): Row[] {
  const rows: Row[] = [["LDR", leader]];
  let { characters, parts } = MOST;
  for (const field of fields) {
    const texts = isDataField(field) ? [field.ind1 + field.ind2] : [field.value];
    if (isDataField(field)) for (const { code, value } of field.subfields) texts.push(code, value);
    for (const text of texts) characters -= text.length;
    parts -= texts.length;
    if (characters < 0 || parts < 0) break;
    rows.push([field.tag, isDataField(field) ? texts : field.value]);
  }
  return rows;
}

function locate(finding: Diagnostic, fields: readonly Field[]): Diagnostic & { row?: number } {
  const { code, tag, path = "", fieldIndex, message } = finding;
  const index = fieldIndex ?? Number(/^\/fields\/(\d+)/.exec(path)?.[1]);
  if (fields[index] && (tag === undefined || fields[index].tag === tag))
    return { ...finding, row: index + 1 };
  if (tag === "LDR" || code.includes("LEADER") || path === "/leader") return { ...finding, row: 0 };

  // Readers name only the tag. A lost character leaves a trace by which to tell its field.
  const tagged = fields.filter((field) => field.tag === tag);
  const traced = tagged.filter((field) => JSON.stringify(field).includes("\ufffd"));
  const [first, second] = code === "BAD_CHARACTER" && traced.length > 0 ? traced : tagged;
  if (!first) return finding;
  const doubt = second ? `in this or a later ${tag}, ` : "";
  return { ...finding, message: doubt + message, row: fields.indexOf(first) + 1 };
}
