// The jobs of the page's worker, which need no browser. test/external/page has the page itself.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { decode, encode, formats } from "marchub";
import { assertRecordsEqual, marc } from "marchub/testing";
import { describe, expect, test } from "vitest";
import { forPage } from "../../page/wording.js";
import { fold, splitAtTerms, termsOf } from "../../page/search-terms.js";
import { check } from "../../page/worker/check.js";
import { choices, outputs } from "../../page/worker/download/formats.js";
import { search } from "../../page/worker/search.js";
import { dryRun } from "../../page/worker/steps.js";
import { tar, zip } from "../support/archives.js";
import { fixture } from "../support/files.js";
import { all, book, books, filesOf, load, marked, mrc, viewOf, written } from "./jobs.js";

const idsIn = async (loaded) =>
  decode((await written(loaded)).bytes).map((one) => one.value("001"));
const noticesOf = ({ notices }) =>
  notices.map(forPage).map(({ file, message }) => `${file}: ${message}`);

describe("reading", () => {
  test("takes files in order, unpacked, and passes over litter", async () => {
    const loaded = await load({
      "a.mrk": book(1).toString(),
      "b.gz": Buffer.concat([gzipSync(mrc(books(2))), gzipSync(mrc(books(3))), Buffer.alloc(9)]),
      "c.zip": zip({
        "__MACOSX/._d.xml": "junk",
        "in/.DS_Store": "junk",
        "in/d.xml": encode(books(4), "marcxml"),
        "../e.zip": zip({ "f.mrc.gz": gzipSync(mrc(books(5))) }, { method: 0 }),
        "read me.txt": "Thank you for your order.",
      }),
      "g.tgz": gzipSync(tar({ "h.json": encode(books(6), "json") })),
    });
    expect(await idsIn(loaded)).toEqual(["b1", "b2", "b3", "b4", "b5", "b6"]);
    expect(
      loaded.files.map(({ name, first, count, format }) => [name, first, count, format]),
    ).toEqual([
      ["a.mrk", 1, 1, "mnemonic"],
      ["b.gz", 2, 2, "iso2709"],
      ["c.zip/in/d.xml", 4, 1, "marcxml"],
      ["c.zip/../e.zip/f.mrc.gz", 5, 1, "iso2709"],
      ["g.tgz/h.json", 6, 1, "marc-in-json"],
    ]);
    expect(loaded.notices).toMatchObject([{ code: "PASSED_OVER", file: "c.zip/read me.txt" }]);
  });

  test("keeps the numbers of records through batches and files", async () => {
    const loaded = await load({ a: gzipSync(mrc(books(1, 9000))), b: mrc(books(9001, 700)) });
    expect(loaded.files).toMatchObject([{ count: 9000 }, { first: 9001, count: 700 }]);
    for (const number of [1, 500, 501, 9000, 9001, 9700])
      expect((await viewOf(loaded, number)).rows[1].values).toEqual([{ value: `b${number}` }]);
    expect((await viewOf(loaded, 9002)).place).toContain("record 2 of b, from byte");
  });

  const good = mrc(books(1, 3));
  const flipped = (bytes, at) =>
    bytes.map((byte, own) => (own === (at + bytes.length) % bytes.length ? byte ^ 1 : byte));
  const nested = (depth) => (depth === 0 ? good : gzipSync(nested(depth - 1)));
  test.each([
    ["a cut-off zip", zip({ a: good }).subarray(0, -30), /^x: the zip archive is cut off/, 0],
    ["an encrypted zip", zip({ a: good }, { flags: 1 }), /^x\/a: .* is encrypted; unpack/, 0],
    ["another method", zip({ a: good }, { method: 14 }), /packed by method 14/, 0],
    [
      "a wrong checksum",
      flipped(zip({ a: good }, { method: 0 }), 90),
      /^x\/a: .*damaged/,
      undefined,
    ],
    ["an empty zip", zip({}), /holds no files/, 0],
    ["a workbook", zip({ "[Content_Types].xml": "<a/>" }), /an office document/, 0],
    ["a cut-off gzip", gzipSync(good).subarray(0, -4), /^x: the gzip data is cut off/, 3],
    ["a damaged gzip", flipped(gzipSync(good), -6), /gzip data is damaged/, 3],
    ["data after gzip", Buffer.concat([gzipSync(good), good]), /other data follows/, 3],
    ["a cut-off tar", tar({ a: good }).subarray(0, 1024), /tar archive is cut off/, undefined],
    ["six layers", nested(6), /more than 5 layers/, 0],
    ["an empty file", "", /holds no records/, 0],
    ["Parquet", "PAR1\x15", /this is a Parquet file, which the page cannot read$/, 0],
    ["a PDF", "%PDF-1.7", /looks like a PDF/, 0],
  ])("says what is wrong with %s, and goes on to the next file", async (_, x, message, count) => {
    const loaded = await load({ x, y: mrc(books(9)) });
    expect(noticesOf(loaded)).toEqual([expect.stringMatching(message)]);
    expect((await idsIn(loaded)).at(-1)).toBe("b9");
    if (count !== undefined) expect(loaded.count).toBe(count + 1);
  });

  test("gives a skipped record its number, and accounts for it in a download", async () => {
    const bad = { leader: book(1).leader, fields: 2 };
    const lines = [bad, book(2, "Ring\x07"), bad].map((one) => JSON.stringify(one)).join("\n");
    const loaded = await load({ a: mrc(books(1)), "b.jsonl": lines, c: mrc(books(5)) });
    expect((await marked(check({ ...loaded.records(), rules: false }))).skipped).toEqual([2, 4]);
    expect((await viewOf(loaded, 4)).excerpt).toContain('"fields":2');
    const result = await written(loaded, "marcxml");
    expect(result.counts).toMatchObject({ written: 3, missing: 2, withLosses: 1 });
    expect(result.findings.at(-1)).toMatchObject({ file: "b.jsonl", recordNumber: 2, tag: "245" });
  });
});

describe("a record", () => {
  test("has names for its fields, subfields and positions", async () => {
    const { rows, place } = await viewOf(await load({ a: fixture("book.mrk") }), 1);
    const partOf = (tag, label) =>
      rows.find((row) => row.tag === tag).parts.find((part) => part.label === label);
    expect(place).toMatch(/^MARC 21 bibliographic/);
    expect(rows.find(({ tag }) => tag === "245").name).toBe("Title statement");
    expect(partOf("245", "$c").name).toMatch(/^Statement of responsibility/);
    expect(partOf("LDR", "06")).toMatchObject({ value: "a", meaning: "Language material" });
    expect(partOf("008", "35-37")).toMatchObject({ name: "Language", meaning: "English" });
  });

  test("for which there are no rules is said to be so", async () => {
    const loaded = await load({ a: "001 00 *a123*b870970\n004 00 *rn*ae\n245 00 *aUgler\n$\n" });
    expect(Object.keys(await marked(check({ ...loaded.records(), rules: true })))).toContain(
      "NO_RULES there are no rules for danMARC records",
    );
  });

  test("is cut short where it is too large to lay out", async () => {
    const record = book(1).append(...Array(6000).fill(book(1).get("245")));
    const loaded = await load({ a: encode(record, "json") });
    const { rows, bySteps, findings } = await viewOf(loaded, 1, 'suffix 245$a "."');
    expect([rows.length, bySteps.changes.length, findings.length]).toEqual([5001, 2500, 501]);
    expect(findings[0].message).toMatch(/too large to show/);
  });
});

describe("a search", () => {
  const records = [
    marc`
      =001  n  79021164
      =020  \\$a9780306406157
      =100  1\$aDvor${"\u030c"}a${"\u0301"}k, Antonín
      =245  10$aNight birds :$ba guide
      =500  \\$aCovid 19 and how long it lasts
    `,
    marc`
      =001  79021164
      =245  00$6880-01$aŁódź by night
      =500  \\$aOn COVID-19, in C++?
      =650  \0$aBirds$zUnited States.
      =880  00$6245-01$aЛодзь
    `,
  ];
  test.each([
    ["any", "DVOŘÁK", [1]],
    ["any", "dvorak, antonin", [1]],
    ["any", "lodz", [2]],
    ["any", "birds night", [1, 2]],
    ["any", '"night birds"', [1]],
    ["any", '"birds : a guide"', [1]],
    ["any", "978-0-306-40615-7", [1]],
    ["any", "aNight", undefined],
    ["any", "Birds--United States", [2]],
    ["subject", '"Birds -- United States."', [2]],
    ["subject", "Birds—United", [2]],
    ["any", "Birds -- States", [2]],
    ["any", '"covid 19"', [1, 2]],
    ["any", '"covid-19"', [1, 2]],
    ["any", "covid-19", [1, 2]],
    ["any", '"birds a guide"', [1]],
    ["any", '"guide covid"', undefined],
    ["any", "owl", undefined],
    ["any", "c++", [2]],
    ["any", "?", [2]],
    ["any", "--", undefined],
    ["title", "birds", [1]],
    ["title", "лодзь", [2]],
    ["subject", "birds", [2]],
    ["name", "birds", undefined],
    ["id", "79021164", [2]],
    ["id", "N79021164", [1]],
    ["id", "7902", undefined],
    ["test", "650 and not 100", [2]],
  ])("in %s for %s", async (scope, text, numbers) => {
    const loaded = await load({ a: encode(records, "json") });
    expect((await marked(search({ ...loaded.records(), query: { scope, text } }))).match).toEqual(
      numbers,
    );
  });

  test("highlights what it matched, and changes no text", () => {
    expect(splitAtTerms(["Æsop, Dvor\u030ca\u0301k"], termsOf("dvora ae"))).toEqual([
      ["", "Æ", "sop, ", "Dvor\u030ca\u0301", "k"],
    ]);
    expect(splitAtTerms(["Sea birds", "Peru."], termsOf("birds--peru"))).toEqual([
      ["Sea ", "birds"],
      ["", "Peru", "."],
    ]);
    const property = fc.property(
      fc.string({ unit: "grapheme" }),
      fc.string({ unit: "grapheme", minLength: 1 }),
      (start, word) => {
        fc.pre(/[\p{L}\p{N}]/u.test(fold(word)) && !/["“”„]/.test(word));
        const [runs] = splitAtTerms([start + word], termsOf(`"${word}"`));
        return runs.join("") === start + word && runs.length > 1;
      },
    );
    fc.assert(property, { seed: 12 });
  });
});

describe("steps", () => {
  const script = `lookup 245$a in "lists/titles.csv"
    reject if 001 = "b2"
    set LDR/05 "{245$a}" if 001 = "b3"
    delete 9XX`;
  const tables = { "titles.csv": Buffer.from("\ufeffOwls;Hiboux\r\n", "utf16le") };
  const input = { a: mrc([...books(1, 3), book(4, "Bats")]) };

  test("are counted, shown and written alike", async () => {
    const loaded = await load(input);
    const steps = { script, tables: filesOf(tables) };
    expect(await marked(dryRun({ ...loaded.records(), steps }))).toEqual({
      ...{ 1: [1, 2, 3], 2: [2], 3: [], 4: [] },
      ...{ changed: [1], rejected: [2], failed: [3], touched: [1, 2, 3] },
    });
    const views = await Promise.all([1, 2, 3, 4].map((at) => viewOf(loaded, at, script, tables)));
    expect(views[0].bySteps.changes).toMatchObject([
      { before: { values: [{ value: "Owls" }] }, after: { values: [{ value: "Hiboux" }] } },
    ]);
    expect(views.map(({ bySteps }) => bySteps.outcome).join("\n")).toMatch(
      /change this.*\n.*leave this record out.*\n.*would lack this record.*line 3.*\n.*do not change/,
    );
    const result = await written(loaded, "iso2709", { steps });
    expect(result.counts).toMatchObject({ written: 2, changed: 1, rejected: 1, missing: 1 });
    assertRecordsEqual(result.bytes, [book(1, "Hiboux"), book(4, "Bats")]);
  });

  test("that name a table ask for it at their place", async () => {
    const steps = { script, tables: [] };
    await expect(all(dryRun({ batches: [], steps }))).rejects.toMatchObject({
      line: 1,
      problem: expect.stringContaining("Tables for lookup"),
    });
  });
});

test("every format that a browser can write has a name, and is written as the library writes it", async () => {
  const records = [book(1), book(2, "Совы")];
  const loaded = await load({ a: encode(records, "json") });
  expect(new Set(outputs.map(({ format }) => format))).toEqual(new Set(formats));
  expect(choices().inputs).toContainEqual(["mnemonic", "MarcEdit text (.mrk)"]);
  expect(choices().inputs.flat()).not.toContain("bibframe");
  for (const { value, label, format, options } of outputs) {
    expect(label).toMatch(/^[A-Z].* \(\.[a-z.]+\)$/);
    const expected = encode(records, format.name, { ...options, quiet: true });
    expect((await written(loaded, value)).bytes, label).toEqual(Buffer.from(expected));
  }
});
