/** The shipped rules against their sources and real records. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { dataField, MarcRecord } from "marchub";
import { lint } from "marchub/marc21";
import { expect, it } from "vitest";
import { LEADERS } from "../rules/support.js";
import { root, scratchFolder } from "../support/files.js";
import { recordsIn, sharedText } from "./rules-support.js";

it("ships the tables that the script makes", () => {
  const output = scratchFolder();
  const sources = join(root, "../shared/reference/rules");
  execFileSync(process.execPath, [join(root, "scripts/generate-rules.mjs"), sources, output]);
  for (const name of ["tables.generated.ts", "code-lists.generated.ts"]) {
    const [made, shipped] = [output, join(root, "src/rules")].map((at) =>
      readFileSync(join(at, name)),
    );
    expect(made.equals(shipped), name).toBe(true);
  }
});

// A second, simpler reading of the lists, so that a line which the script misplaces shows.
it.each([
  ["bibliographic", "071c 5385 650e 8862 886a 886b"],
  ["authority", "086z"],
  ["holdings", "022l 022m 856b 856h 856i 856j 856k 856l 856n 856q 856r"],
  ["classification", ""],
  ["community", ""],
])("follows each current subfield of the %s list, but for those known to differ", (kind, known) => {
  const text = sharedText(`reference/rules/marc21-${kind}.txt`).replace(/\n +(?=beginning)/g, " ");
  const blocks = text
    .split(/^(?= {0,2}\d{3} |[A-Z ]+--GENERAL)/m)
    .filter((block) => /^ *(0[1-9]|[1-8]\d)\d [^[]*\(N?R\)\s*$/m.test(block.split("\n")[0]));
  const differing: string[] = [];
  let count = 0;
  for (const block of blocks) {
    const tag = block.trim().slice(0, 3);
    for (const [, code, once] of tag === "880"
      ? []
      : block.matchAll(/^ +\$(\w) .*\((N?)R\)? *$/gm)) {
      const fields = [dataField(tag, "  ", [code, "x", code, "x"])];
      const found = lint(MarcRecord.from({ leader: LEADERS[kind] ?? LEADERS.book, fields }))
        .map(({ code }) => code)
        .filter((code) => /^(UNKNOWN|OBSOLETE|REPEATED)_(SUB)?FIELD/.test(code));
      if (found.join() !== (once ? "REPEATED_SUBFIELD" : "")) differing.push(tag + code);
      count++;
    }
  }
  expect(count).toBeGreaterThan(300);
  expect(differing.sort().join(" ")).toBe(known);
});

it.each([
  ["authority/lc-names.mrc", 170],
  ["authority/subjects-and-others.xml", 27],
  ["holdings/valid.xml", 4],
  ["holdings/mended.xml", 51],
])("finds nothing in %s", (name, count) => {
  const records = recordsIn(`corpus/${name}`);
  expect(records).toHaveLength(count);
  expect(records.flatMap(lint)).toEqual([]);
});

it("finds the listed faults in holdings as found", () => {
  const wording = ({ code, tag, message }) => {
    const [, place, value] = /^(\S+) .* is "(.*)"/.exec(message) ?? [];
    if (code === "UNKNOWN_CODE")
      return `${place.replace("leader", "LDR")}=${value.trim() || "blank"}`;
    if (code === "UNKNOWN_INDICATOR") return `${tag} ind${message[10]}`;
    return `${tag} ${{ REPEATED_FIELD: "repeated", WRONG_LENGTH: "length", UNKNOWN_FIELD: "unknown" }[code]}`;
  };
  const rows = sharedText("corpus/holdings/as-found.tsv").trim().split("\n").slice(1);
  // The file follows the list of 2017. The one 856 that it faults has a 4, which has been defined since.
  const faults = rows.map((row) => row.split("\t")[2].replace("856 ind2; ", ""));
  expect(
    recordsIn("corpus/holdings/as-found.xml").map((record) =>
      [...new Set(lint(record).map(wording))].sort().join("; "),
    ),
  ).toEqual(faults);
});
