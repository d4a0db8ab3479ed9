// Wrappers, vendors' dialects, leaders in odd places, and very large records.
import {
  controlField,
  dataField,
  decode,
  encode,
  detectFormat,
  formats,
  MarcRecord,
  parseLeader,
} from "marchub";
import { describe, expect, test } from "vitest";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import {
  book,
  chunked,
  failure,
  LEADER,
  lines,
  outcome,
  read,
  titled,
} from "../support/records.js";
import { DIALECTS, plainCount } from "./json-support.js";

const two = [titled("1"), titled("2")];
const WRAPPERS = {
  bare: (list) => list,
  "one key": (records) => ({ records }),
  "keys around it": (hits) => ({
    fields: ["id", "title"],
    facets: [{ leader: "Ann", fields: [{ name: "]" }] }],
    hits,
    next: { page: '"}' },
  }),
  nested: (docs) => ({ header: {}, response: { start: 0, docs }, took: 3 }),
};

describe.each(Object.keys(DIALECTS))("%s", (dialect) => {
  const wrappers = Object.keys(WRAPPERS).filter((name) => dialect !== "mrrc" || name === "bare");
  test.each(wrappers)("in a list, %s, is detected and read quietly in any chunks", (wrapper) => {
    for (const indent of [0, 2]) {
      const page = JSON.stringify(WRAPPERS[wrapper](two.map(DIALECTS[dialect])), undefined, indent);
      const input = Buffer.from(`${page}\n${page}`);
      for (const [size, plain] of [[1], [7, true], [1e6]]) {
        expect(outcome(chunked(input, size), { plain })).toMatchObject({
          records: [...two, ...two],
          diagnostics: [],
          error: undefined,
        });
      }
      expect(plainCount(input)).toBe(0);
    }
  });

  test("has a boundary for threads, whatever key opens it", () => {
    const payload = DIALECTS[dialect](book);
    const one = JSON.stringify(
      Array.isArray(payload) ? payload : { _id: { n: "},{" }, ...payload },
    );
    for (const between of [",", "\n"]) {
      const text = Array(4).fill(one).join(between);
      for (let from = 0; from < one.length; from += 37) {
        const end = from + formats["marc-in-json"].boundary(text.slice(from));
        expect((end + 1) % (one.length + 1)).toBe(0);
      }
    }
  });

  test("reads a record that is parsed in pieces", () => {
    const long = dataField("505", "0 ", Array(2500).fill(["t", "Owls of the [north], and {more}"]));
    const record = titled("1", "é".repeat(300_000)).append(
      long,
      ...Array(1000).fill(book.get("245")),
    );
    const { records, codes } = read(JSON.stringify(DIALECTS[dialect](record)), { format: "json" });
    expect([records.length, records[0].equals(record), codes]).toEqual([1, true, []]);
  });
});

describe("a wrapper", () => {
  const text = JSON.stringify({ total: 2, records: two, more: [false] });

  test("is streamed", () => {
    const reader = new RecordReader(readSettings(formats, { maxRecordSize: 1 << 20 }));
    const chunk = `${JSON.stringify(book)},`.repeat(500);
    let count = [...reader.read('{"total":1,"records":[')].length;
    for (let round = 0; round < 10; round++) count += [...reader.read(chunk)].length;
    expect(count).toBe(5000);
  });

  test("that is cut anywhere is an error", () => {
    for (let length = 1; length < text.length; length++)
      expect(outcome([text.slice(0, length)]).error, text.slice(0, length)).toBeDefined();
  });

  test("loses only an item that is no record, and says so", () => {
    const { ids, diagnostics } = read(text.replace("[", '[{"deleted":true},'), {
      mode: "forgiving",
    });
    expect([ids, diagnostics]).toMatchObject([
      ["1", "2"],
      [{ code: "BAD_SHAPE", recordNumber: 1 }],
    ]);
  });

  test("may be empty, or have more before its records than detection sees", () => {
    expect(decode('{"sourceRecords":[],"totalRecords":0}', { mode: "strict" })).toEqual([]);
    expect(decode(JSON.stringify({ log: "x".repeat(100_000), records: two }))).toEqual(two);
    expect(detectFormat('{"title":"Owls","tags":[]}')).toBeUndefined();
  });

  test("is no record that has records under a key of its own", () => {
    for (const plain of [false, true]) {
      const { ids, codes } = read(JSON.stringify({ holdings: two, ...titled("3").toJSON() }), {
        plain,
      });
      expect([ids, codes]).toEqual([["3"], ["EXTRA_DATA"]]);
    }
  });
});

describe("the leader", () => {
  const { fields } = titled("1").toJSON();
  const pieces = parseLeader(LEADER);
  test.each([
    { fields: [{ LDR: LEADER }, ...fields] },
    { fields: [...fields, { "000": LEADER }] },
    { fields: [{ leader: LEADER }, ...fields] },
    { leader: LEADER, fields: [{ LDR: LEADER }, ...fields] },
    { fields: [{ "000": { ind1: " ", ind2: " ", subfields: [{ "@": LEADER }] } }, ...fields] },
    { fields: [{ tag: "leader", value: LEADER }, ...titled("1").fields] },
    { fields: [["LDR", LEADER], ...DIALECTS["marc-hash"](titled("1")).fields], version: [1, 0] },
    { leader: ["00000nam a22", "00000 a 4500"], fields },
    { leader: Object.fromEntries(Object.entries(pieces).sort()), fields },
    {
      leader: { length: 0, kind: ["n", "a", "m", " ", "a"], counts: 22, base: 0, rest: " a 4500" },
      fields,
    },
  ])("is found in %j", (payload) => {
    const text = JSON.stringify(payload);
    for (const plain of [false, true])
      expect(decode(text, { mode: "strict", plain })).toEqual([titled("1")]);
    expect(plainCount(text)).toBe(0);
  });

  test("leaves another field 000 or LDR alone", () => {
    const record = MarcRecord.builder(LEADER)
      .control("000", "x")
      .control("LDR", LEADER.replace("nam", "cas"));
    expect(decode(JSON.stringify(record.build()), { mode: "strict" })).toEqual([record.build()]);
  });

  test("is refused if its pieces may be out of order", () => {
    const leader = { base: "00000", counts: "22", kind: "nam a", length: "00000", rest: " a 4500" };
    expect(failure(() => decode(JSON.stringify({ leader, fields }))).message).toContain(
      "pieces in order",
    );
  });
});

test("Sierra's text without subfields is kept", () => {
  const varFields = [
    { fieldTag: "_", content: LEADER },
    { marcTag: "500", ind1: " ", ind2: " ", content: "Note" },
  ];
  const { records, codes } = read(JSON.stringify({ varFields }));
  expect([lines(records[0]), codes]).toEqual([["=500  \\\\$aNote"], ["NO_SUBFIELD_CODE"]]);
});

test.each([
  ["cut off", (text) => text.slice(0, -9), "CUT_OFF"],
  ["with a comma too many", (text) => text.replace(/]}$/, ",]}"), "BAD_JSON"],
  ["with junk", (text) => text.replace('{"001"', "{001"), "BAD_JSON"],
  ["with a repeated key", (text) => text.replace(/}$/, `,"leader":"${LEADER}"}`), "DUPLICATE_KEY"],
])("a record that is parsed in pieces is not taken %s", (_, damage, code) => {
  const text = JSON.stringify(book.append(...Array(2500).fill(book.get("245"))));
  expect(failure(() => decode(damage(text), { mode: "strict" })).code).toBe(code);
});

test.each(["marc-in-json", "marc-hash"])(
  "%s writes very large fields as the plain path does",
  (format) => {
    const long = dataField("505", 'é"', Array(20_000).fill(["🦉", "a\n$&b"]));
    const record = book.append(long, controlField("009", '"'.repeat(200_000)));
    const [fast, plain] = [false, true].map((plain) =>
      encode([record], format, { indent: 1, plain }),
    );
    expect(fast === plain).toBe(true);
  },
);
