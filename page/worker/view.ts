/** A record as the page shows it: with its hand edit, its findings, and what the steps will do. */
import { encode } from "../../src/hub/full.js";
import { type Diagnostic, MarcError } from "../../src/model/diagnostic.js";
import { type Field, fieldEquals } from "../../src/model/field.js";
import type { MarcRecord } from "../../src/model/record.js";
import { kindOf, KIND_NAMES } from "../../src/rules/kinds.js";
import { type Difference, diffRecords } from "../../src/steps/diff/diff.js";
import type { Script } from "../../src/steps/edit/script.js";
import type { Change, JobInput, RecordView } from "../messages.js";
import { shortTitle } from "../record/title.js";
import { entriesOf, type Entry } from "./batch.js";
import { findingsOf, located } from "./findings.js";
import { fitting, lineOf, rowsOf } from "./rows.js";
import { attempt, compileIfSound, isChanged } from "./steps.js";

const MOST_FINDINGS = 500;

export async function* view(request: JobInput<"view">): AsyncGenerator<RecordView> {
  const script = await compileIfSound(request.steps);
  for await (const { entries } of entriesOf(request))
    for (const entry of entries)
      yield entry.record ? viewOf(entry, entry.record, script, request.rules) : skippedView(entry);
}

function skippedView(entry: Entry): RecordView {
  const { number, excerpt } = entry;
  const findings = findingsOf(entry, undefined, false).slice(-MOST_FINDINGS);
  const title = "Skipped: this record cannot be read";
  const place = placeOf(entry);
  return { number, title, place, read: undefined, rows: [], findings, excerpt, handChanges: [] };
}

function viewOf(
  entry: Entry,
  record: MarcRecord,
  script: Script | undefined,
  rules: boolean,
): RecordView {
  const read = entry.read!;
  const { result = record, outcome } = script ? runSteps(script, record) : {};
  const [byHand, bySteps] = [differencesOf(read, record), differencesOf(record, result)];
  const rows = rowsOf(record, rowsIn(byHand, "b"), rowsIn(bySteps, "a"));
  const changes = changesOf(bySteps);

  const all = findingsOf(entry, result, rules).concat(result === read ? [] : oversizeNote(result));
  const rowsBefore = rowsBeforeSteps(record, result, bySteps);
  const findings = all.slice(0, MOST_FINDINGS).map((finding) => {
    const placed = located(finding, result.fields);
    const row = rowsBefore[placed.row ?? -1];
    return row !== undefined && row < rows.length ? { ...placed, row } : finding;
  });
  const isCut = rows.length <= record.fields.length || changes.length < bySteps.length;
  if (isCut || all.length > MOST_FINDINGS) {
    const message = "the record is too large to show in full; a download holds all of it";
    findings.unshift({ code: "", severity: "info", message });
  }
  return {
    number: entry.number,
    title: shortTitle(record),
    place: `${KIND_NAMES[kindOf(record)]} · ${entry.charset} · ${placeOf(entry)}`,
    read: { leader: read.leader, fields: read.fields },
    rows,
    findings,
    handChanges: changesOf(byHand),
    bySteps: outcome === undefined ? undefined : { outcome, changes },
  };
}

/** An edit may make a record too long for the format that it will most likely be saved in. */
function oversizeNote(record: MarcRecord): Diagnostic[] {
  const notes: Diagnostic[] = [];
  encode(record, "iso2709", { mode: "forgiving", onDiagnostic: (found) => notes.push(found) });
  return notes
    .filter(({ code }) => code === "OVERSIZE")
    .map(({ code, tag, problem }) => ({
      code,
      tag,
      severity: "info",
      message: `${problem}, so binary MARC would lack this record`,
    }));
}

function runSteps(script: Script, before: MarcRecord): { result?: MarcRecord; outcome?: string } {
  const result = attempt(script, before);
  if (result instanceof MarcError)
    return { outcome: `A download would lack this record, because of ${result.message}.` };
  if (!result) return { outcome: "The steps leave this record out." };
  if (!isChanged(before, result)) return { outcome: "The steps do not change this record." };
  return { result, outcome: "In a download, the steps change this record." };
}

function differencesOf(a: MarcRecord, b: MarcRecord): Difference[] {
  const differences = diffRecords(a, b);
  // To `diffRecords`, the charset in UNIMARC's 100 and some positions of the leader say nothing.
  const [indexA = -1, indexB = -1] = [a, b].map(({ fields }) =>
    fields.findIndex(({ tag }) => tag === "100"),
  );
  const [old, now] = [a.fields[indexA], b.fields[indexB]];
  if (old && now && !fieldEquals(old, now) && !differences.some(({ tag }) => tag === "100"))
    differences.push({ kind: "changed", tag: "100", a: old, b: now, indexA, indexB });
  if (a.leader !== b.leader && differences[0]?.kind !== "leader")
    differences.unshift({ kind: "leader", tag: "LDR", a: a.leader, b: b.leader });
  return differences;
}

/** The rows that differ in the first or the second record. The leader is row 0. */
function rowsIn(differences: readonly Difference[], side: "a" | "b"): Set<number> {
  const rowOf = (each: Difference) => {
    if (each.kind === "leader") return 0;
    if (side === "a") return each.kind === "added" ? [] : each.indexA + 1;
    return each.kind === "removed" ? [] : each.indexB + 1;
  };
  return new Set(differences.flatMap(rowOf));
}

/** For each row after the steps, the row that it comes from, unless it is new. */
function rowsBeforeSteps(
  before: MarcRecord,
  after: MarcRecord,
  differences: readonly Difference[],
) {
  const [inBefore, inAfter] = [rowsIn(differences, "a"), rowsIn(differences, "b")];
  const rowsOfFields = ({ fields }: MarcRecord) => fields.map((_, at) => at + 1);
  const same = rowsOfFields(before)
    .filter((row) => !inBefore.has(row))
    .values();
  const rows = [
    0,
    ...rowsOfFields(after).map((row) => (inAfter.has(row) ? undefined : same.next().value)),
  ];
  for (const each of differences)
    if (each.kind === "changed" || each.kind === "moved") rows[each.indexB + 1] = each.indexA + 1;
  return rows;
}

function changesOf(differences: readonly Difference[]): Change[] {
  const line = (side: Field | string) =>
    lineOf(typeof side === "string" ? { tag: "LDR", value: side } : side);
  const changes = differences.map((each) => ({
    before: "a" in each ? line(each.a) : undefined,
    after: "b" in each ? line(each.b) : undefined,
  }));
  return fitting(changes, ({ before, after }) => [before, after]);
}

function placeOf({ place: { file, recordNumber, line, byteOffset } }: Entry): string {
  const start = line === undefined ? `from byte ${byteOffset}` : `from line ${line}`;
  return file === undefined ? start : `record ${recordNumber} of ${file}, ${start}`;
}
