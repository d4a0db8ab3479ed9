import iconv from "iconv-lite";
import { decode, decodeOne, encode } from "marchub";
import { assertRecordsEqual, marc } from "marchub/testing";
import { describe, expect, test } from "vitest";
import { isLacking, outcomeOf } from "../../page/download/outcome.js";
import { fixture } from "../support/files.js";
import { book, books, edit, load, mrc, viewOf, written } from "./jobs.js";

const retitled = (title) => (record) => record.setSubfield("245", "a", title);
const codesOf = ({ findings }) => findings.map(({ code }) => code);

/** ISO 2709 with a blank in leader/09, whose 245 $a has these bytes. */
function inBytes(id, title: Buffer) {
  const bytes = mrc([book(id, "@".repeat(title.length))]);
  title.copy(bytes, bytes.indexOf("@"));
  return bytes.fill(" ", 9, 10);
}

describe("as read", () => {
  test.each([
    ["windows-1251", "Совы и другие ночные птицы", "Филины"],
    ["cp850", "Hiboux et chouettes de forêt", "Été"],
    ["gb18030", "猫头鹰和其他夜行鸟类", "蝙蝠"],
    ["shift_jis", "フクロウと夜の鳥", "表示"],
  ])("ISO 2709 stays in %s", async (charset, before, after) => {
    const one = (id, title) => inBytes(id, iconv.encode(title, charset));
    const loaded = await load({ a: Buffer.concat([one(1, before), one(2, before)]) }, { charset });
    await edit(loaded, 2, retitled(after.normalize("NFD")));
    const { bytes, counts } = await written(loaded, "as-read");
    expect(bytes).toEqual(Buffer.concat([one(1, before), one(2, after)]));
    expect(counts).toMatchObject({ changed: 1, withLosses: 0 });

    await edit(loaded, 2, retitled("Owl א"));
    const lossy = await written(loaded, "as-read");
    expect(lossy.findings).toMatchObject([
      { tag: "245", message: expect.stringContaining(`cannot be written in ${charset}`) },
    ]);
  });

  test("ISO 5426 has its marks first, and UNIMARC keeps its label", async () => {
    const record = (title) => {
      const text = `=LDR  00000nam0 2200000   450 \n=100  \\\\$a20260105d2026    m  y0frey0103    ba\n=200  1\\$a${"@".repeat(title.length)}\n`;
      const bytes = Buffer.from(
        mrc(decode(text)).toString("latin1").replace("50  ", "0103"),
        "latin1",
      );
      bytes.write(title, bytes.indexOf("@"), "latin1");
      return bytes;
    };
    const loaded = await load({ a: record("\xc2ete") });
    await edit(loaded, 1, (one) => one.setSubfield("200", "a", "Œuvre là"));
    expect((await written(loaded, "as-read")).bytes).toEqual(record("\xeauvre l\xc1a"));
  });

  test("each record of a mixed file keeps its charset, and its faults", async () => {
    const marc8 = (id, title) => mrc([book(id, title)], { toCharset: "marc-8" });
    const damaged = inBytes(3, Buffer.from("Bad \xff byte", "latin1")).fill("9", 0, 3);
    const loaded = await load(
      { a: Buffer.concat([marc8(1, "Café"), mrc([book(2, "Café")]), damaged]) },
      {},
    );
    for (const number of [1, 2]) await edit(loaded, number, retitled("Thé"));
    const { bytes, counts } = await written(loaded, "as-read");
    expect(bytes).toEqual(Buffer.concat([marc8(1, "Thé"), mrc([book(2, "Thé")]), damaged]));
    expect(counts).toMatchObject({ changed: 2, unrepaired: 1, withLosses: 0 });
  });

  test("a record of ASCII gets the charset that the others proved to have", async () => {
    const loaded = await load({
      a: Buffer.concat([inBytes(1, Buffer.from("Café")), inBytes(2, Buffer.from("Tea"))]),
    });
    await edit(loaded, 2, retitled("Thé"));
    expect(String((await written(loaded, "as-read")).bytes)).toContain("Thé");
  });

  const mrk = (label, ...titles) =>
    titles
      .map((title) => `=LDR  00000nam ${label}2200000   4500\r\n=245  00$a${title}\r\n\r\n`)
      .join("");
  test.each([
    [
      "UTF-8 with a mark",
      (...titles) => Buffer.from(`\ufeff${mrk("a", ...titles)}`),
      "Café",
      "Thé {dollar}",
    ],
    [
      "names",
      (...titles) => Buffer.from(mrk(" ", ...titles)),
      "Caf{eacute}",
      "Th{acute}e {dollar}",
    ],
    [
      "windows-1252",
      (...titles) => Buffer.from(mrk("a", ...titles), "latin1"),
      "Café au lait",
      "Thé {dollar}",
    ],
    [
      "LF",
      (...titles) =>
        Buffer.from(
          mrk("a", ...titles)
            .replaceAll("\r", "")
            .slice(0, -1),
        ),
      "Café",
      "Thé {dollar}",
    ],
  ])("MarcEdit text stays in %s", async (_, file, before, after) => {
    const loaded = await load({ a: file(before, before, before) });
    await edit(loaded, 2, retitled("Thé $"));
    expect((await written(loaded, "as-read")).bytes).toEqual(file(before, after, before));
  });

  test("in a text, a record of ASCII gets the charset of the others", async () => {
    const file = (title) => Buffer.from(mrk("a", title, "Café au lait et crème brûlée"), "latin1");
    const loaded = await load({ a: file("Tea") });
    await edit(loaded, 1, retitled("Thé"));
    expect((await written(loaded, "as-read")).bytes).toEqual(file("Thé"));
  });

  test("MarcEdit text with names holds any script", async () => {
    const title = "Совы $5 {x} 猫头鹰 \u0098The\u009c 🦉";
    const loaded = await load({ a: mrk(" ", "Caf{acute}e") });
    await edit(loaded, 1, retitled(title));
    const { bytes } = await written(loaded, "as-read");
    expect(String(bytes)).toMatch(/^[ -~\r\n]+$/);
    expect(decodeOne(bytes).value("245")).toBe(title);
  });

  test("is not for records that are mended, or in UTF-16", async () => {
    const mended = await load({ a: mrc(books(1)) }, { fixDoubleEncoding: true });
    const wide = await load({ a: Buffer.from(`\ufeff${book(1)}`, "utf16le") });
    expect([mended, wide].map(({ files }) => files[0].canBeCopied)).toEqual([false, false]);
  });

  test("JSON lines are told from a list and from a wrapper", async () => {
    const [list, lines] = [{}, { lines: true }].map((options) =>
      encode(books(1, 2), "json", options),
    );
    const { files } = await load({
      list,
      lines: `\ufeff\n${lines}`,
      wrapped: `{"records":${list}}`,
    });
    expect(files.map(({ isBare }) => isBare)).toEqual([false, true, false]);
  });
});

describe("what is chosen", () => {
  const sound = decodeOne(fixture("book.mrk"));
  const faulty = sound.setSubfield("020", "a", "123");
  const input = {
    a: Buffer.concat([mrc([sound, faulty, sound.remove("003")]), mrc(books(4)).subarray(0, 50)]),
  };

  test.each([
    [{}, [sound, faulty, sound.remove("003")], 1],
    [{ only: [3] }, [sound.remove("003")], 0],
    [{ hasFindings: true }, [faulty], 1],
    [{ hasFindings: false }, [sound, sound.remove("003")], 0],
  ])("is written, and only its losses are told: %j", async (choice, records, missing) => {
    const { bytes, counts, findings } = await written(await load(input), "marcxml", choice);
    assertRecordsEqual(bytes, records);
    expect([counts.missing, findings.length]).toEqual([missing, missing]);
  });

  test("may be nothing, which is said", async () => {
    const steps = { script: "reject", tables: [] };
    const { counts } = await written(await load({ a: mrc(books(1, 2)) }), "as-read", { steps });
    expect(outcomeOf(counts, "record")).toBe(
      "Nothing is saved, since there is no record to write; 2 left out by the steps.",
    );
  });
});

describe("what is lacking", () => {
  const jsonWith = (change) => JSON.stringify([change(book(1).toJSON()), book(2)]);

  test("is nothing for a record that is only repaired", async () => {
    const loaded = await load({
      a: jsonWith((one) => ({
        ...one,
        fields: [{ "001": 17 }, { 245: { subfields: [{ a: "Owls" }] } }],
      })),
    });
    expect((await viewOf(loaded, 1)).findings[0]).toMatchObject({
      code: "SCHEMA",
      severity: "error",
    });
    const { counts, findings } = await written(loaded);
    expect([counts.written, isLacking(counts), findings]).toEqual([2, false, []]);
  });

  test.each([
    ["EXTRA_DATA", jsonWith((one) => ({ ...one, _id: 5 }))],
    [
      "BAD_CHARACTER",
      Buffer.from(encode(books(1, 2), "marcxml").replace("Owls", "Ow\xff"), "latin1"),
    ],
    ["BAD_TAG", encode(books(1, 2), "marcxml").replace('"245"', '"RELATED"')],
    ["BAD_INDICATOR", encode(books(1, 2), "mnemonic").replace("00$a", "001$a")],
  ])("includes what reading has lost: %s", async (code, a) => {
    const result = await written(await load({ a }, { charset: "utf-8" }));
    expect([codesOf(result), result.findings[0].recordNumber]).toEqual([[code], 1]);
    expect(outcomeOf(result.counts, "record")).toBe("2 records written; 1 record loses something.");
  });

  test("is nothing for a tag that is filled up", async () => {
    const loaded = await load({ a: encode(books(1), "marcxml").replace('"245"', '"20"') });
    expect((await viewOf(loaded, 1)).findings[0].code).toBe("BAD_TAG");
    expect((await written(loaded)).findings).toEqual([]);
  });

  test("is told in the page's terms", async () => {
    const loaded = await load({ a: encode([book(1, "x".repeat(10_000)), book(2)], "json") });
    const { report, counts } = await written(loaded);
    expect(await report.text()).toMatch(
      /allows 9999; shorten it, or choose an output format such as MARCXML; the record is skipped\n$/,
    );
    expect(counts).toMatchObject({ written: 1, missing: 1 });
  });
});

describe("a table", () => {
  const records = [
    book("1", '=1+1, "Ü"'),
    marc`
=001  007
=245  00$a@x$a-y
`,
  ];

  test("of columns is marked as UTF-8, and guards formulas", async () => {
    const { bytes } = await written(await load({ a: mrc(records) }), "columns.csv", {
      columns: "001\n\nTitle=245$a,\n",
    });
    expect(String(bytes)).toBe(`\ufeff001,Title\nb1,"'=1+1, ""Ü"""\n007,'@x|-y\n`);
  });

  test("of findings has a row for each, also of a skipped record and of the whole input", async () => {
    const loaded = await load({
      "=a": Buffer.concat([mrc(records.slice(0, 1)), mrc(books(2)).subarray(0, 50)]),
      b: "%PDF",
    });
    const { bytes, counts } = await written(loaded, "findings.csv");
    expect(String(bytes).split("\n").slice(0, -1)).toEqual([
      "\ufefffile,record,001,title,tag,code,severity,message",
      expect.stringMatching(/^b,,,,,NOT_MARC,error,/),
      expect.stringMatching(/^'=a,1,b1,"'=1\+1, ""Ü""",008,MISSING_008,/),
      expect.stringMatching(/^'=a,2,.*,CUT_OFF,error,/),
    ]);
    expect([counts.written, isLacking(counts)]).toEqual([3, false]);
  });
});

describe("a fault in JSON's syntax", () => {
  const pretty = JSON.stringify(books(1, 3000), null, 2);
  const compact = `\ufeff${JSON.stringify([book(0, "Совы"), ...books(1, 9000)])}`;
  test.each([
    [pretty, '"001": "b2999"', '"001" "b2999"', 6, "a colon is expected"],
    [pretty.replaceAll("\n", "\r\n"), '"001": "b2"', `"001": 'b2'`, 7, "straight double quotes"],
    [compact, '{"001":"b1"}', '{"001":"b1",}', 12, "a key in double quotes"],
    [compact, '{"001":"b8999"}', '{"001":"b\\q"}', 7, "a backslash"],
  ])("has its line and column in the file: %#", async (text, from, to, within, reason) => {
    const lines = text
      .slice(0, text.indexOf(from) + within)
      .replace("\ufeff", "")
      .split("\n");
    const { findings } = await written(await load({ a: text.replace(from, to) }));
    expect(findings).toHaveLength(1);
    expect(findings[0].message).toContain(
      `on line ${lines.length}, column ${lines.at(-1).length + 1}`,
    );
    expect(findings[0].message).toContain(reason);
  });
});
