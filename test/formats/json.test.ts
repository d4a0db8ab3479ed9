import { decode, encode, fromMarcHash, fromMarcInJson, toMarcHash, toMarcInJson } from "marchub";
import { describe, expect, test } from "vitest";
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

const json = (id) => JSON.stringify(titled(id));
const pretty = (id) => JSON.stringify(titled(id), undefined, 2);
const withField = (field) => `{"leader":"${LEADER}","fields":[{"001":"1"},${field}]}`;

test.each([
  ["an array", `[${json("1")},${json("2")}]`],
  ["lines", `${json("1")}\r\n\r\n${json("2")}`],
  ["objects back to back", json("1") + pretty("2")],
  ["arrays joined with cat", `[${json("1")}]\n[]\n[${pretty("2")}]`],
  ["line breaks without indentation", `[\n${pretty("1")},\n${pretty("2")}\n]`.replace(/^ +/gm, "")],
  ["a text sequence", `\x1e${json("1")}\n\x1e${json("2")}\n`],
  ["both shapes", `${json("1")}\n${encode(titled("2"), "marc-hash")}`],
])("reads %s quietly", (_, text) => {
  for (const size of [1, 1000])
    expect(outcome(chunked(Buffer.from(text), size))).toMatchObject({
      records: [titled("1"), titled("2")],
      diagnostics: [],
    });
});

test.each([
  [
    "MARC::Moose",
    `{"leader":"${LEADER}","fields":["001","1","245",{"ind1":"1","ind2":"0","subfields":["a","Owls"]}]},\n`,
  ],
  ["marcjs", `[{"leader":"${LEADER}","fields":[["001","1"],["245","10","a","Owls"]]}]`],
  [
    "OCLC's draft",
    `{"leader":"${LEADER}","controlfield":[{"tag":"001","data":"1"}],"datafield":[{"tag":"245","ind":"10","subfield":[{"code":"a","data":"Owls"}]}]}`,
  ],
  [
    "mrrc's marcjson",
    `[{"leader":"${LEADER}"},{"001":"1"},{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"Owls"}]}}]`,
  ],
  [
    "a list of mrrc's json",
    `[[{"leader":"${LEADER}"},{"001":"1"},{"245":{"ind1":"1","ind2":"0","subfields":{"a":"Owls"}}}]]`,
  ],
])("reads %s without being told", (_, text) => {
  expect(decode(text + text, { mode: "strict" })).toEqual([titled("1"), titled("1")]);
});

test.each([
  [
    '{"245":{"subfields":[{"a":"x"}],"ind1":1,"ind2":null}}',
    "1\\$ax",
    ["BAD_SHAPE", "BAD_INDICATOR"],
  ],
  [
    '{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"x","b":"y"}],"ind3":"7"}}',
    "10$ax$by",
    ["EXTRA_DATA", "BAD_SHAPE"],
  ],
  ['{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"x","a":"y"}]}}', "10$ay", ["DUPLICATE_KEY"]],
  [
    '{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"\\ud83e\\udd89\\ud800"}]}}',
    "10$a🦉\ufffd",
    ["BAD_CHARACTER"],
  ],
  ['{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"x\ny"}]}}', "10$ax{U+000A}y", ["BAD_JSON"]],
])("repairs %j", (field, expected, codes) => {
  const result = read(withField(field));
  expect([lines(result.records[0])[1], result.codes]).toEqual([`=245  ${expected}`, codes]);
});

test("a wrong shape is named by its place", () => {
  expect(
    failure(() => decode(withField('{"245":{"ind1":"1","ind2":"0","subfields":[{"a":null}]}}'))),
  ).toMatchObject({
    message: expect.stringContaining("/fields/1/245/subfields/0/a"),
    recordId: "1",
    tag: "245",
  });
});

describe("a bad record costs only itself", () => {
  const bad = json("2");
  test.each([
    ["in lines", (broken) => [json("1"), broken, json("3")].join("\n")],
    ["in an array of lines", (broken) => `[\n${[json("1"), broken, json("3")].join(",\n")}\n]`],
    ["in an array on one line", (broken) => `[${[json("1"), broken, json("3")].join(",")}]`],
  ])("%s, wherever it breaks off", (_, join) => {
    for (let length = 1; length < bad.length; length++) {
      const text = join(bad.slice(0, length));
      expect(read(text, { mode: "forgiving" }).ids, text).toEqual(["1", "3"]);
      expect(failure(() => decode(text)).recordNumber).toBe(2);
    }
  });

  test.each(["oops", "null", '{"title":"Owls"}', "{'a':1}"])("%s among lines", (line) => {
    const { rejects, diagnostics } = outcome([[json("1"), line, json("3")].join("\n")], {
      mode: "forgiving",
    });
    expect([rejects, diagnostics]).toMatchObject([[line], [{ recordNumber: 2, line: 2 }]]);
  });
});

test("an array cut anywhere is an error", () => {
  const text = `[${json("1")},${json("2")}]`;
  for (let length = 1; length < text.length; length++)
    expect(outcome([text.slice(0, length)]).error).toBeDefined();
});

test.each(["marc-in-json", "marc-hash"])("%s is indented as JSON.stringify does it", (format) => {
  const object = format === "marc-hash" ? toMarcHash(book) : toMarcInJson(book);
  expect(encode([book, book], format, { indent: true })).toBe(
    `${JSON.stringify([object, object], undefined, 2)}\n`,
  );
  expect(encode([book, book], format, { lines: true })).toBe(
    `${JSON.stringify(object)}\n`.repeat(2),
  );
  expect(failure(() => encode(book, format, { lines: true, indent: 2 })).code).toBe("BAD_OPTION");
});

test("objects", () => {
  expect([fromMarcInJson(toMarcInJson(book)), fromMarcHash(toMarcHash(book))]).toEqual([
    book,
    book,
  ]);
  expect(failure(() => fromMarcHash(toMarcInJson(book))).message).toContain("MARC-in-JSON");
  expect(
    failure(() => fromMarcInJson({ ...toMarcInJson(book), _id: 7 }, { mode: "strict" })).code,
  ).toBe("EXTRA_DATA");
  expect(failure(() => fromMarcInJson(null)).code).toBe("BAD_SHAPE");
});

test("marcjs's data field without subfields stays a data field", () => {
  const [record] = decode(
    JSON.stringify({
      leader: LEADER,
      fields: [
        ["001", "10"],
        ["245", "10"],
      ],
    }),
  );
  expect(record.fields).toEqual([
    { tag: "001", value: "10" },
    { tag: "245", ind1: "1", ind2: "0", subfields: [] },
  ]);
});
