import { expect, it } from "vitest";
import { areas, countries, languages, relatorCode, relators } from "../../src/marc21/code-lists.js";
import { namesFor } from "../../src/rules/names.js";
import { reviewRecord } from "../../src/rules/review.js";
import { BOOK_008, field } from "../marc21/support.js";
import { book, LEADERS, under, unimarc } from "./support.js";

const data = (line) => field(line) as never;

it("names the parts of a record by its kind", () => {
  const names = namesFor(book());
  expect(names.field("020")).toBe("International Standard Book Number");
  expect(names.field("945")).toBeUndefined();
  expect(names.subfield(data("880 10$6245-01"), "c")).toBe("Statement of responsibility, etc.");
  expect(names.meaning(data("700 1 "), "4", "ill")).toBe("Illustrator");
  expect(names.meaning(data("041 07"), "a", "eng")).toBeUndefined();
  expect(names.indicator(data("100 1 "), 1)).toMatchObject({ value: "1", meaning: "Surname" });
  expect(names.indicator(data("100 1 "), 2)).toBeUndefined();
  expect(namesFor(under(LEADERS.authority)).field("100")).toBe("Heading - personal name");
  expect(namesFor(unimarc()).field("245")).toBeUndefined();
});

it("gives positions their names and meanings", () => {
  const names = namesFor(book());
  const meanings = (list) => Object.fromEntries(list.map(({ range, meaning }) => [range, meaning]));
  expect(names.leader()).toContainEqual({
    range: "05",
    start: 5,
    codes: expect.arrayContaining([["c", "Corrected or revised"]]),
    name: "Record status",
    value: "n",
    meaning: "New",
  });
  expect(
    meanings(names.positions(field(`008 ${BOOK_008.replace("nyua ", "nyuab")}`))),
  ).toMatchObject({
    "07-10": undefined,
    "15-17": "New York (State)",
    "18-21": "Illustrations; Maps",
    "35-37": "English",
  });
  expect(Object.values(meanings(names.positions(field("007 cr"))))).toEqual([
    "Computer file",
    "Remote",
  ]);
});

it("has the code lists", () => {
  expect(languages().get("scc")).toEqual({ label: "Serbian", deprecated: true });
  expect(countries().get("ai")).toEqual({ label: "Armenia (Republic)", deprecated: false });
  expect(areas().get("n-us")?.label).toBe("United States");
  expect(relators().get(relatorCode(" Translator, ")!)?.label).toBe("Translator");
  expect(relatorCode("owl")).toBeUndefined();
});

const dated = (...lines) => book(`008 ${BOOK_008}`, ...lines);

it.each([
  ["UNKNOWN_CODE", dated().withLeader({ recordStatus: "X" })],
  ["UNKNOWN_INDICATOR", dated("500 ! $ax")],
  ["UNKNOWN_SUBFIELD", dated("500   $Ax")],
  ["ODD_INDICATOR", dated("880 A $6123-00$ax")],
  ["EMPTY_VALUE UNKNOWN_FIELD", dated("123   $a")],
  ["BLANK_STAND_IN", book(`008 ${BOOK_008.replaceAll(" ", "#")}`)],
])("a review lists each fault once: %s", (expected, record) => {
  expect(reviewRecord(record).map(({ code }) => code)).toEqual(expected.split(" "));
});
