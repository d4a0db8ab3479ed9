import {
  fieldPairs,
  fieldsByOccurrence,
  linkedFields,
  originalField,
  parseLinkage,
} from "marchub/marc21";
import { expect, it } from "vitest";
import type { Field } from "../../src/model/field.js";
import { subfieldValue } from "../../src/model/subfields.js";
import { recordOf } from "./support.js";

const record = recordOf(
  "245 10$6880-01$atitle",
  "500   $6880-00$aunlinked note",
  "700 1 $6880-02$afirst name",
  "700 1 $asecond name",
  "880 10$6245-01/(N$aCyrillic title",
  "880 10$6245-001/(2/r$aHebrew title",
  "880   $6500-00$alone note",
  "880 1 $6700-02$afirst name again",
  "880 1 $6100-02$astray name",
);
const texts = (fields: Field[]) => fields.map((field) => subfieldValue(field, "a"));

it.each([
  ["880-01", "880", 1, undefined, "ltr"],
  ["880-01.", "880", 1, undefined, "ltr"],
  ["245-01/(2/r", "245", 1, "(2", "rtl"],
  ["245-01/(3/r\u200f", "245", 1, "(3", "rtl"],
  ["245-01//r", "245", 1, undefined, "rtl"],
  ["245-01/r", "245", 1, undefined, "rtl"],
  ["245-12/$1", "245", 12, "$1", "ltr"],
  ["245-12/)S.", "245", 12, ")S", "ltr"],
  [" 500-00/Cyrl/", "500", 0, "Cyrl", "ltr"],
  ["700-123/220", "700", 123, "220", "ltr"],
])("parses %j", (text, tag, occurrence, script, direction) => {
  expect(parseLinkage(text)).toEqual({ tag, occurrence, script, direction });
});

it.each(["", "245", "245-1", "24501", "245-01x", "245-01/(2/x"])("does not parse %j", (text) => {
  expect(parseLinkage(text)).toBeUndefined();
});

it("finds every 880 of a field", () => {
  expect(texts(linkedFields(record, record.get("245")))).toEqual([
    "Cyrillic title",
    "Hebrew title",
  ]);
});

it("needs the tags to agree", () => {
  expect(texts(linkedFields(record, record.get("700")))).toEqual(["first name again"]);
  expect(originalField(record, record.get("880", 3))).toBe(record.get("700"));
  expect(originalField(record, record.get("880", 4))).toBeUndefined();
});

it("links occurrence 00 to nothing", () => {
  expect(linkedFields(record, record.get("500"))).toEqual([]);
  expect(originalField(record, record.get("880", 2))).toBeUndefined();
  expect(fieldsByOccurrence(record, "00")).toEqual([]);
});

it("finds nothing for a missing field or one from the wrong side", () => {
  expect(linkedFields(record, undefined)).toEqual([]);
  expect(linkedFields(record, record.get("880"))).toEqual([]);
  expect(originalField(record, undefined)).toBeUndefined();
  expect(originalField(record, record.get("245"))).toBeUndefined();
});

it("pairs fields with their 880s", () => {
  expect(fieldPairs(record, "7XX").map(({ field, linked }) => texts([field, ...linked]))).toEqual([
    ["first name", "first name again"],
    ["second name"],
  ]);
});

it.each([1, "01"])("looks up occurrence %j", (occurrence) => {
  expect(fieldsByOccurrence(record, occurrence).map(({ tag }) => tag)).toEqual([
    "245",
    "880",
    "880",
  ]);
});
