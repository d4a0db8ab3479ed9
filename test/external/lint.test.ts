/** The figures in docs/checking.md. Needs Debian's libmarc-schema-perl. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { checkRecord, decode, type Diagnostic, type MarcRecord } from "marchub";
import { lint } from "marchub/marc21";
import { expect, it } from "vitest";

const SCHEMA = "/usr/share/perl5/auto/share/dist/MARC-Schema/marc-schema.json";
const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const folder = path("../../../shared/corpus/gpo/utf8/");
const files = readdirSync(folder).map((name) => folder + name);
const records: MarcRecord[] = files.flatMap((file) => decode(readFileSync(file), { quiet: true }));

/** A finding as both tools can state it: the 001, the tag, and the kind of fault. */
type Row = [id: string, tag: string, kind: string];

function marcvalidate(): Row[] {
  return files
    .flatMap((file) => execFileSync("marcvalidate", [file], { encoding: "utf8" }).split("\n"))
    .filter((line) => line !== "")
    .map((line) => line.split("\t"))
    .map(([id, tag, fault]) => [id!, tag!, /indicator/.test(fault!) ? "indicator" : fault!]);
}

function row({ recordId, tag = "LDR", code }: Diagnostic): Row {
  const kind = /INDICATOR/.test(code) ? "indicator" : code.toLowerCase().replace("_", " ");
  return [recordId!, tag, kind];
}

function without(rows: Row[], others: Row[]): Row[] {
  const known = new Set(others.map(String));
  return rows.filter((row) => !known.has(String(row)));
}

function tally(names: string[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const name of names) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}

it("differs from marcvalidate on the GPO records only in known ways", () => {
  expect(records).toHaveLength(3222);
  const theirs = marcvalidate();
  const ours = records.flatMap((record) => lint(record)).map(row);
  const byTag = (rows: Row[]) => tally(rows.map(([, tag, kind]) => `${tag} ${kind}`));

  expect(byTag(without(theirs, without(theirs, ours)))).toEqual({
    "012 unknown field": 21,
    "060 indicator": 2,
    "246 indicator": 1,
    "264 indicator": 1,
  });
  const classOf = ([, tag, kind]: Row) => `${["9XX", "X9X", "XX9"][tag.indexOf("9")]} ${kind}`;
  expect(tally(without(theirs, ours).map(classOf))).toEqual({
    "9XX unknown field": 10516,
    "X9X unknown field": 675,
    "XX9 unknown field": 2852,
  });
  expect(byTag(without(ours, theirs))).toEqual({
    "006 wrong length": 10,
    "007 unknown code": 1,
    "008 obsolete code": 1,
    "008 unknown code": 5,
    "035 indicator": 5,
  });
});

it("finds no structural fault in the GPO records but their control characters", () => {
  const found = records.flatMap(checkRecord);
  expect(tally(found.map(({ code }) => code))).toEqual({ CONTROL_IN_VALUE: 11 });
});

it("reads the source schema as a user's", () => {
  const schema = JSON.parse(readFileSync(SCHEMA, "utf8"));
  const sample = records.filter((_, number) => number % 5 === 0);
  const aboutFields = (found: Diagnostic[]) => found.filter(({ tag }) => tag !== undefined);
  const ours = aboutFields(sample.flatMap((record) => lint(record)));
  const theirs = aboutFields(sample.flatMap((record) => lint(record, schema)));
  expect(theirs.length).toBeGreaterThan(0);
  expect(theirs.map(row)).toEqual(ours.map(row));
});

it("ships the table that the script makes", () => {
  const script = path("../../scripts/generate-rules.mjs");
  const table = readFileSync(path("../../src/marc21/rules/bibliographic.generated.ts"), "utf8");
  expect(execFileSync(process.execPath, [script, "--stdout"], { encoding: "utf8" })).toBe(table);
});
