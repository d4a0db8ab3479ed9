/** The words for how two lists of records differ. */
import { quote } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { type DiffOptions, diffRecords } from "../steps/diff/diff.js";
import { formatDiff } from "../steps/diff/format-diff.js";

/** A message shows this many findings, and counts the rest. */
const SHOWN = 10;

/** Compares by position. `- ` marks what was expected. Undefined if the lists are equal. */
export function compareLists(
  expected: readonly MarcRecord[],
  actual: readonly MarcRecord[],
  options?: DiffOptions,
): string | undefined {
  const length = Math.max(expected.length, actual.length);
  const findings: string[] = [];
  for (let at = 0; at < length; at++) {
    const [a, b] = [expected[at], actual[at]];
    if (a && b) {
      const diff = formatDiff(diffRecords(a, b, options));
      if (diff) findings.push(length === 1 ? diff : `${nameOf(a, at)}:\n${diff}`);
    } else findings.push(`${nameOf((a ?? b)!, at)} is ${a ? "missing" : "not expected"}`);
  }
  if (findings.length === 0) return undefined;
  const lines = firstFew(findings);
  if (expected.length !== actual.length)
    lines.unshift(`expected ${countOf(expected)}, found ${actual.length}`);
  return lines.join("\n");
}

export function firstFew(findings: readonly string[]): string[] {
  const hidden = findings.length - SHOWN;
  return hidden > 0 ? [...findings.slice(0, SHOWN), `and ${hidden} more`] : [...findings];
}

export function countOf({ length }: readonly MarcRecord[]): string {
  return length === 1 ? "1 record" : `${length} records`;
}

function nameOf(record: MarcRecord, at: number): string {
  const id = record.value("001");
  return `record ${at + 1}${id === undefined ? "" : ` (001 ${quote(id)})`}`;
}
