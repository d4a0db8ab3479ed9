import fc from "fast-check";
import { decode, decodeOne, encode } from "marchub";
import { marc } from "marchub/testing";
import { describe, expect, test } from "vitest";
import { HandEdits } from "../../page/hand-edits.js";
import { RecordGroups } from "../../page/record-groups.js";
import { fromBoxText, toBoxText } from "../../page/record/box-text.js";
import { parseRecordText } from "../../page/record/record-text.js";
import { check } from "../../page/worker/check.js";
import { search } from "../../page/worker/search.js";
import { fixture } from "../support/files.js";
import { book, books, edit, load, marked, mrc, viewOf, written } from "./jobs.js";

const sound = decodeOne(fixture("book.mrk"));
const withIsbn = (isbn) => sound.setSubfield("020", "a", isbn);
const codesOf = ({ findings }) =>
  findings.filter(({ severity }) => severity !== "info").map(({ code }) => code);

describe("the history", () => {
  const read = book(1);
  const to = (title) => ({ record: book(1, title), isDeleted: false });

  test("undoes the typing in one box as one change, across records", () => {
    const [edits, box, other] = [new HandEdits(), {}, {}];
    for (const title of ["B", "Ba", "Bats"]) edits.set(1, read, to(title), box);
    edits.set(1, read, to("Bats!"), other);
    edits.set(7, read, { record: undefined, isDeleted: true });
    expect([edits.undo(), edits.numbers]).toEqual([7, [1]]);
    expect([edits.undo(), edits.all.get(1).title]).toEqual([1, "Bats"]);
    expect([edits.undo(), edits.numbers, edits.undo()]).toEqual([1, [], undefined]);
    expect([edits.redo(), edits.all.get(1).title]).toEqual([1, "Bats"]);
    edits.set(1, read, to("Bees"), box);
    expect([edits.canRedo, edits.undo(), edits.all.get(1).title]).toEqual([false, 1, "Bats"]);
  });

  test("forgets a record that is typed back to what it was", () => {
    const [edits, box] = [new HandEdits(), {}];
    for (const title of ["Owl", "Owls"]) edits.set(1, read, to(title), box);
    expect([edits.numbers, edits.canUndo]).toEqual([[], false]);
  });
});

describe("a hand edit", () => {
  test("is seen by the checks, the search and the steps", async () => {
    const loaded = await load({ a: mrc([withIsbn("9780306406158"), sound, sound]) });
    const withFindings = async (steps?) =>
      (await marked(check({ ...loaded.records(), rules: true, steps }))).finding;
    expect(await withFindings()).toEqual([1]);
    await edit(loaded, 1, () => sound.setSubfield("245", "a", "Bats :"));
    await edit(loaded, 2, () => withIsbn("123"));
    expect(await withFindings()).toEqual([2]);
    const query = { scope: "title", text: "bats" };
    expect((await marked(search({ ...loaded.records(), query }))).match).toEqual([1]);

    const steps = { script: 'delete 020 where $a = "123"\nprefix 245$a "X"', tables: [] };
    expect(await withFindings(steps)).toBeUndefined();
    await edit(loaded, 3, null);
    const { bytes, counts } = await written(loaded, "as-read", { steps });
    expect(counts).toMatchObject({ written: 2, changed: 2, deleted: 1, missing: 0 });
    expect(decode(bytes).map((one) => [one.value("245", "a").slice(0, 5), one.has("020")])).toEqual(
      [
        ["XBats", true],
        ["XOwls", false],
      ],
    );
  });

  test("is shown before the steps, with the findings of what they leave", async () => {
    const loaded = await load({ a: mrc([sound]) });
    await edit(loaded, 1, (record) => record.setSubfield("020", "a", "123"));
    const { rows, findings, handChanges } = await viewOf(
      loaded,
      1,
      'delete 003\nadd 022 ## $a "1"',
    );
    const tagsOf = (key) => rows.filter((row) => row[key]).map(({ tag }) => tag);
    expect([tagsOf("isEditedByHand"), tagsOf("isChangedBySteps"), handChanges.length]).toEqual([
      ["020"],
      ["003"],
      1,
    ]);
    expect(findings.map(({ code, row }) => [code, rows[row]?.tag])).toEqual([
      ["INVALID_ISBN", "020"],
      ["INVALID_ISSN", undefined],
    ]);
  });

  test("ends the reader's finding that it mends, and no other loss", async () => {
    const input = mrc([sound.setSubfield("245", "a", "Owls@ :")]).map((byte) =>
      byte === 0x40 ? 0xff : byte,
    );
    const loaded = await load({ a: input }, { charset: "utf-8" });
    expect(codesOf(await viewOf(loaded, 1))).toContain("BAD_CHARACTER");
    await edit(loaded, 1, (record) => record.remove("003"));
    expect(codesOf(await viewOf(loaded, 1))).toContain("BAD_CHARACTER");
    expect((await written(loaded, "as-read")).counts.withLosses).toBe(1);
    await edit(loaded, 1, (record) => record.update("245", (field) => ({ ...field, tag: "246" })));
    expect((await written(loaded, "as-read")).counts.withLosses).toBe(1);
    await edit(loaded, 1, () => sound);
    expect(codesOf(await viewOf(loaded, 1))).toEqual([]);
    expect((await written(loaded, "as-read")).counts.withLosses).toBe(0);
  });

  test("to nothing but UNIMARC's label of the charset is shown and written", async () => {
    const record = decodeOne(
      "=LDR  00000nam0 2200000   450 \n=100  \\\\$a20260105d2026    m  y0frey0103    ba\n=200  1\\$aA\n",
    );
    const loaded = await load({ a: encode(record, "json") });
    await edit(loaded, 1, (one) =>
      one.setSubfield("100", "a", one.value("100").replace("0103", "50  ")),
    );
    expect((await viewOf(loaded, 1)).handChanges).toHaveLength(1);
    const { bytes, counts } = await written(loaded, "marc-in-json");
    expect([counts.changed, String(bytes)]).toEqual([1, expect.stringContaining("frey50  ")]);
  });

  test("that makes a field too long for binary MARC gets a note", async () => {
    const loaded = await load({ a: mrc([sound]) });
    await edit(loaded, 1, (record) => record.setSubfield("300", "a", "x".repeat(10_000)));
    const { rows, findings } = await viewOf(loaded, 1);
    expect(findings.map(({ code, row }) => [code, rows[row].tag])).toEqual([["OVERSIZE", "300"]]);
  });

  test("is offered the codes of each position and indicator by name", async () => {
    const { rows } = await viewOf(
      await load({ a: mrc([sound.update("008", () => ({ tag: "008", value: "26" }))]) }),
      1,
    );
    const codesAt = (tag, label) =>
      rows.find((row) => row.tag === tag).parts.find((part) => part.label === label).codes;
    expect(codesAt("LDR", "06")).toContainEqual(["e", "Cartographic material"]);
    expect(codesAt("008", "35-37")).toContainEqual(["fre", "French"]);
    expect(codesAt("008", "35-37").flat()).not.toContain("fri");
    expect(codesAt("008", "07-10")).toBeUndefined();
    expect(codesAt("650", "Ind 2")).toContainEqual(["2", "Medical Subject Headings"]);
  });
});

test("groups follow an edit, whether the job over all records has come to it or not", () => {
  const groups = new RecordGroups();
  const group = (...numbers) => [{ key: "a", label: "", numbers }];
  groups.add({ progress: 0, groups: group(1, 2, 3) });
  groups.replace([2, 5, 8], group(8));
  groups.add({ progress: 1, groups: group(4, 5, 9) });
  expect(groups.numbers("a")).toEqual([1, 3, 4, 8, 9]);
});

test("a box shows what cannot be seen, and gives any value back", () => {
  expect(toBoxText(" a b\x1b\r\n ", false)).toBe("␣a b{U+001B}{U+000D}{U+000A}␣");
  expect(toBoxText("a b", true)).toBe("a␣b");
  const piece = fc.oneof(
    fc.constantFrom(" ", "␣", "{U+0041}", "{U+", "}", "{dollar}", "\n"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const property = fc.property(
    fc.array(piece),
    fc.boolean(),
    (pieces, isFixed) => fromBoxText(toBoxText(pieces.join(""), isFixed)) === pieces.join(""),
  );
  fc.assert(property, { seed: 23, numRuns: 500 });
});

describe("MarcEdit text", () => {
  const text = book(1).toString();

  test("is read with its names for characters, and without empty lines", () => {
    const { fields } = parseRecordText(`\n${text}\n\n=500  \\\\$a{dollar}5 Caf{acute}e`);
    expect(fields).toEqual(book(1).append(...marc`=500  \\$a${"$5 Cafe\u0301"}`.fields).fields);
  });

  test.each([
    ["", /^Line 1: the first line is the leader/],
    [text.replace("4500", "45000"), /^Line 1: .*leader/],
    [`${text}650 \\0$aOwls`, /^Line 4: a field starts with =/],
    [`${text}# 650`, /^Line 4: a field starts with =/],
    [`${text}\n=650  0$aOwls`, /^Line 5: .*indicator/],
    [`${text}=650  \\0Owls`, /^Line 4: .*subfield/],
    [text + text, /^Line 4: this is a second leader/],
  ])("is refused where a file's would be repaired: %j", (typed, message) => {
    const fault = parseRecordText(typed);
    expect(`Line ${fault.line}: ${fault.message}`).toMatch(message);
    expect(fault.message).not.toMatch(/strict|mode/);
  });
});

test("a job on a few records is given only their batches", async () => {
  const loaded = await load({ a: encode(books(1, 2000), "json") });
  expect(loaded.records([1, 1999]).batches.map(({ first }) => first)).toEqual([1, 1501]);
});
