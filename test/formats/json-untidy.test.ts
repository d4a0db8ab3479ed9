// What JSON allows and what exporters get wrong, in every dialect, on both paths.
import { decode, MarcRecord } from "marchub";
import { describe, expect, test } from "vitest";
import { MUTATIONS, random, SEED } from "../support/mutate.js";
import { LEADER, latin1, outcome, read } from "../support/records.js";
import { DIALECTS, plainCount } from "./json-support.js";

const sample = MarcRecord.builder(LEADER)
  .control("001", "17")
  .control("008", "240105s2024")
  .data("020", "  ", ["a", "123"])
  .data("245", "10", ["a", 'Café "owls"', "b", "a/b", "6", "880-01"])
  .build();

const isObject = (value) => value?.constructor === Object;
/** Rebuilds a payload, changing each value from the inside out. */
const deeply = (change) => {
  const visit = (value, key?, depth = 0) => {
    const inner = (item, own) => visit(item, own, depth + 1);
    if (Array.isArray(value)) value = value.map(inner);
    else if (isObject(value))
      value = Object.fromEntries(
        Object.entries(value).map(([own, item]) => [own, inner(item, own)]),
      );
    return change(value, key, depth);
  };
  return (payload) => JSON.stringify(visit(payload));
};
const isLeaderItem = (value) => Object.keys(value).join() === "leader";
const escapeAll = (json) =>
  json.replace(/"((?:[^"\\]|\\.)*)"/g, (string) => {
    const units = JSON.parse(string).split("");
    return `"${units.map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).join("")}"`;
  });
const EXTRA = { "a/b": [1.5e-7, -0, true, null, {}, [], "\x1e\ud800"], 2: { é: false } };

/** Each gives the sample's fields. */
const SHAPES = {
  tidy: JSON.stringify,
  "white space": (payload) =>
    JSON.stringify(payload, undefined, "\t")
      .replaceAll("\n", "\r\n")
      .replace(/(?<!\\)": /g, '" : '),
  "reversed keys": deeply((value) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).reverse()) : value,
  ),
  "every character escaped": (payload) => escapeAll(JSON.stringify(payload)),
  "extra keys at every level": deeply((value) =>
    isObject(value) && !isLeaderItem(value) ? { _id: EXTRA, ...value, "n~té": 1 } : value,
  ),
  numbers: deeply((value, key) =>
    /^(17|123|1|0)$/.test(value) && typeof value === "string" && key !== "id" ? +value : value,
  ),
  "null indicators": deeply((value) => (value === " " || value === "  " ? null : value)),
  "empty indicators": deeply((value) => (value === " " || value === "  " ? "" : value)),
  "missing indicators": deeply((value, key) =>
    /^ind/.test(key) && !value.trim() ? undefined : value,
  ),
  "wide indicators": deeply((value) => (value === " " ? "  " : value)),
  "a short leader": deeply((value) => (value === LEADER ? "nam a22 a 4500" : value)),
  "a null leader": deeply((value, key) => (key === "leader" ? null : value)),
  "a leader in pieces": deeply((value, key) => (key === "leader" ? [...value] : value)),
  "no version or type": deeply((value, key) =>
    key === "version" || key === "type" ? undefined : value,
  ),
  "a later minor version": deeply((value, key) => (key === "version" ? [1, 2] : value)),
  "windows-1252": (payload) => latin1(JSON.stringify(payload)),
};

describe.each(Object.keys(DIALECTS))("%s", (dialect) => {
  test.each(Object.keys(SHAPES))("with %s is read on the fast path", (shape) => {
    const one = Buffer.from(SHAPES[shape](DIALECTS[dialect](sample)));
    const input = Buffer.concat([one, Buffer.from("\n"), one]);
    const options = { format: "json", ...(shape === "windows-1252" && { charset: shape }) };
    const fast = outcome([input], options);
    expect(fast.error).toBeUndefined();
    expect(fast.records.map(({ fields }) => fields)).toEqual([sample.fields, sample.fields]);
    expect(fast).toEqual(outcome([input], { ...options, plain: true }));
    expect(decode(input, { ...options, quiet: true })).toEqual(fast.records);
    expect(plainCount(input, options)).toBe(0);
  });

  test("reads the same on both paths whatever is changed", () => {
    const next = random(SEED);
    const pick = (list) => list[next(list.length)];
    // prettier-ignore
    const values = [
      null, 1, 45, 245, -1, 0.5, true, "", " ", "a", "1", "10", " 1", "é", "\xa0", "🦉", "éé", "245", "LDR", "000", "leader",
      "fmt", "_", "\t", "\x1f", "\ud800", "marc-hash", LEADER, LEADER.replaceAll(" ", "\xa0"), [], {}, ["a", "b"], { a: "b" }, [1, 0], undefined,
    ];
    // prettier-ignore
    const keys = [
      "", "a", "2", "0", "é", "\t", "10", "245", "LDR", "000", "fmt", "_id", "a\n", "tag", "value", "content", "code", "ind", "ind1", "ind2",
      "leader", "fields", "type", "version", "subfields", "varFields", "datafield", "parsedRecord", "marcTag", "fieldTag",
    ];
    let taken = 0;
    for (let round = 0; round < MUTATIONS; round++) {
      const payload = DIALECTS[dialect](sample);
      for (let changes = 1 + next(3); changes > 0; changes--) {
        const owners = [];
        JSON.stringify(
          payload,
          (_, value) => (typeof value === "object" && value && owners.push(value), value),
        );
        const owner = pick(owners);
        const key = pick([...Object.keys(owner), 0]);
        const value = structuredClone(pick(values));
        if (next(2)) owner[key] = value;
        else if (Array.isArray(owner)) owner.splice(key, next(2), ...(next(2) ? [value] : []));
        else owner[pick(keys)] = next(2) ? value : [owner[key], delete owner[key]][0];
      }
      let text = JSON.stringify(payload, undefined, next(2));
      if (next(4) === 0) text = escapeAll(text);
      if (next(4) === 0) text = text.replace(/^ +/gm, "").replace("\\t", "\t");
      const input = Buffer.from(`${text}\n${text}`, next(8) ? "utf8" : "latin1");
      const options = { format: pick(["json", "json", "marc-hash"]), mode: "forgiving" };
      const [fast, plain] = [false, true].map((plain) =>
        JSON.stringify(outcome([input], { ...options, plain })),
      );
      if (fast !== plain) expect(JSON.parse(fast), text).toEqual(JSON.parse(plain));
      if (plainCount(input) === 0) taken++;
    }
    expect(taken).toBeGreaterThan(MUTATIONS / 8);
  });
});

test.each([
  [
    '{"_id":{"$oid":"1"},"leader":"L","fields":[]}',
    "/_id: MARC has no place for this key, and it is left out",
  ],
  [
    '{"leader":"L","fields":[{"001":"1","a/b":2}]}',
    "/fields/0/a~1b: MARC has no place for this key, and it is left out",
  ],
  [
    '{"leader":"L","fields":[{"001":"1"},{"003":12}]}',
    "/fields/1/003: the number 12 is read as a string",
  ],
  ['{"leader":"L","fields":[{}]}', "/fields/0: a field has one tag, not 0; it is left out"],
  [
    '{"leader":"L","fields":[{"1":"x"}]}',
    'the tag "1" lacks its leading zeros, and is read as 001',
  ],
  [
    '{"leader":"L","fields":[{"001":"a\tb"}]}',
    "a JSON string holds a raw line end or control character; it is read all the same",
  ],
  [
    '{"leader":"L","fields":[{"245":{"ind1":"1","ind2":"0","subfields":[{"a":"x","2":"y"}]}}]}',
    "/fields/0/245/subfields/0: a subfield has one code, not 2; each is read as a subfield, digits first",
  ],
  [
    '{"varFields":[{"fieldTag":"_","content":"L"},{"fieldTag":"b","content":"3123"}]}',
    "/varFields/1: this entry has no marcTag, and is left out",
  ],
])("the fast path words the fault of %s", (shape, message) => {
  const text = shape.replace('"L"', `"${LEADER}"`);
  const { diagnostics } = read(text, { format: "json" });
  expect([diagnostics.map((each) => each.message), plainCount(text)]).toEqual([[message], 0]);
});

test.each(['{"a":1,"a":2}', "01", "1.", "-", "[1,]", "tru", '"\\x"', "{1:2}"])(
  "the fast path does not pass over %s",
  (value) => {
    const text = `{"leader":"${LEADER}","fields":[],"more":${value}}`;
    const { codes } = read(text, { format: "json", mode: "forgiving" });
    expect(codes[0]).toMatch(/BAD_JSON|DUPLICATE_KEY/);
  },
);

test("nesting in a key that is left out has its limit", () => {
  const text = `{"leader":"${LEADER}","fields":[],"more":${"[".repeat(70)}${"]".repeat(70)}}`;
  expect(outcome([text]).error.code).toBe("TOO_DEEP");
  expect(read(text, { maxDepth: 80 }).codes).toEqual(["EXTRA_DATA"]);
});
