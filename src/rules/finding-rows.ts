/** Findings as the rows of a table, for `marchub validate -o` and the page. */
import { textOf } from "../marc21/lookup.js";
import { trimPunctuation } from "../marc21/punctuation.js";
import { title } from "../marc21/titles.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { kindOf } from "./kinds.js";

export const FINDING_HEADINGS = [
  "file",
  "record",
  "001",
  "title",
  "tag",
  "code",
  "severity",
  "message",
];

export function findingCells(finding: Diagnostic, title: string | undefined) {
  const { file, recordNumber, recordId, code, severity, message } = finding;
  return [file, recordNumber, recordId, title, tagOfFinding(finding), code, severity, message];
}

/** A finding with positions and no tag is about the leader. */
export function tagOfFinding({ tag, positions }: Diagnostic): string | undefined {
  return tag ?? (positions && "LDR");
}

/** What a person knows the record by. For an authority that is its heading. */
export function titleOf(record: MarcRecord): string | undefined {
  const kind = kindOf(record);
  if (kind === "unimarc") return trimPunctuation(textOf(record.get("200"), "ae"));
  const heading = { authority: "1XX", unimarcAuthority: "2XX" }[kind as string];
  return trimPunctuation(heading ? textOf(record.get(heading)) : title(record));
}
